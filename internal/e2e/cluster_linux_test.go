package e2e

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	osuser "os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/testkit"
)

// The node's CPUs and memory are made up, which config_overrides allows.
const slurmConf = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={dir}/munge.socket
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MaxArraySize=9
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=6 RealMemory=1000
PartitionName=usual Nodes=node Default=YES
PartitionName=other Nodes=node
`

// startCluster runs a one-node Slurm on loopback, to which its commands go until the test ends.
func startCluster(t *testing.T) {
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	for _, tool := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		testkit.Tool(t, tool)
	}
	for _, setting := range os.Environ() {
		// The tests may themselves be running on a cluster.
		key, _, _ := strings.Cut(setting, "=")
		for _, prefix := range []string{"SLURM_", "SBATCH_", "SCANCEL_", "SCONTROL_", "SINFO_", "SQUEUE_"} {
			if strings.HasPrefix(key, prefix) {
				t.Setenv(key, "")
				check(t, os.Unsetenv(key))
			}
		}
	}
	// A socket's path must be short, and munged wants everyone to be able to reach it.
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // t.TempDir is neither
	check(t, err)
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	in := func(name string) string { return filepath.Join(dir, name) }
	me, errUser := osuser.Current()
	host, errHost := os.Hostname()
	check(t, cmp.Or(errUser, errHost))
	host, _, _ = strings.Cut(host, ".")
	ports := freePorts(t, 2)
	conf := strings.NewReplacer("{host}", host, "{user}", me.Username, "{dir}", dir, "{controller}", ports[0], "{node}", ports[1]).Replace(slurmConf)
	check(t, cmp.Or(os.Chmod(dir, 0o755), os.Mkdir(in("state"), 0o755), os.Mkdir(in("spool"), 0o755),
		os.WriteFile(in("slurm.conf"), []byte(conf), 0o644), os.WriteFile(in("munge.key"), []byte(rand.Text()+rand.Text()), 0o600)))
	t.Setenv("SLURM_CONF", in("slurm.conf"))

	startDaemon(t, dir, "munged", "--foreground", "--socket="+in("munge.socket"), "--key-file="+in("munge.key"),
		"--pid-file="+in("munged.pid"), "--seed-file="+in("munged.seed"), "--origin=127.0.0.1")
	eventually(t, "munged's socket", func() bool {
		_, err := os.Stat(in("munge.socket"))
		return err == nil
	})
	startDaemon(t, dir, "slurmctld", "-D")
	eventually(t, "slurmctld's port", func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+ports[0])
		return err == nil && conn.Close() == nil
	})
	startDaemon(t, dir, "slurmd", "-D", "-N", "node")
	eventually(t, "an idle node", func() bool { return slurm(t, "sinfo", "--noheader", "--format=%t") == "idle" })
	// A task and its slurmstepd would outlive slurmd.
	t.Cleanup(func() {
		_ = exec.Command("scancel", "--user="+me.Username).Run() // a task may end meanwhile
		eventually(t, "an empty queue", func() bool { return slurm(t, "squeue", "--noheader") == "" })
	})
}

func freePorts(t *testing.T, n int) (ports []string) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		defer listener.Close()
		ports = append(ports, strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

// startDaemon runs a program until the test ends, and shows its log if that fails.
func startDaemon(t *testing.T, dir, name string, args ...string) {
	log, err := os.Create(filepath.Join(dir, name+".log"))
	check(t, err)
	defer log.Close()
	// Not the test's context, which ends before the queue is emptied.
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context()))
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 5*time.Second
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	// Clean-ups do not run if the test times out or is killed. The signal comes when this thread ends.
	runtime.LockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	check(t, cmd.Start())
	t.Cleanup(func() {
		stop()
		_ = cmd.Wait()
		runtime.UnlockOSThread()
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", name, text[max(0, len(text)-2000):])
		}
	})
}

// slurm returns the output of one of the cluster's commands.
func slurm(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		check(t, fmt.Errorf("%s %q: %w\n%s", name, args, err, out))
	}
	return strings.TrimSpace(string(out))
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
