package gpu

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/phase"
)

// maxModules bounds the code that a long sweep keeps on a card.
const maxModules = 64

// modules is the code that a card has compiled. A stream compiles what it needs while the others work.
type modules struct {
	mutex sync.Mutex
	// recent has the most recently wanted last.
	recent []*module
}

type module struct {
	hash   [sha256.Size]byte
	users  int
	loaded sync.Once
	kernel driver.Kernel
	err    error
}

// acquire returns the module with some text, which stays loaded until it is released. The context must be current.
func (c *card) acquire(text string) (*module, error) {
	all, hash := &c.modules, sha256.Sum256([]byte(text))
	all.mutex.Lock()
	m, stale := &module{hash: hash}, (*module)(nil)
	if i := slices.IndexFunc(all.recent, func(m *module) bool { return m.hash == hash }); i >= 0 {
		m = all.recent[i]
		all.recent = slices.Delete(all.recent, i, i+1)
	} else if i := slices.IndexFunc(all.recent, func(m *module) bool { return m.users == 0 }); i >= 0 && len(all.recent) >= maxModules {
		stale = all.recent[i]
		all.recent = slices.Delete(all.recent, i, i+1)
	}
	m.users++
	all.recent = append(all.recent, m)
	all.mutex.Unlock()

	m.loaded.Do(func() {
		if m.err = dump(hash, text); m.err == nil {
			m.kernel, m.err = c.context.Load(text, phase.Entry, c.model.SharedPerBlock)
		}
	})
	return m, errors.Join(m.err, c.unload(stale))
}

func (c *card) release(m *module) {
	if m != nil {
		c.modules.mutex.Lock()
		defer c.modules.mutex.Unlock()
		m.users--
	}
}

func (c *card) unload(m *module) error {
	if m == nil || m.err != nil {
		return nil
	}
	return c.context.Unload(m.kernel)
}

// dump writes a module to the folder that ESGPU_DUMP_PTX names, if any.
func dump(hash [sha256.Size]byte, text string) error {
	dir := os.Getenv("ESGPU_DUMP_PTX")
	if dir == "" {
		return nil
	}
	err := os.MkdirAll(dir, 0o777)
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, fmt.Sprintf("%x.ptx", hash[:8])), []byte(text), 0o666)
	}
	if err != nil {
		return fmt.Errorf("ESGPU_DUMP_PTX: %w", err)
	}
	return nil
}
