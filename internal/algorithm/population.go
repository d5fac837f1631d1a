package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
)

// A Population is the tensors that describe some individuals. All but X and Cost are optional.
type Population struct {
	X, Cost backend.Tensor
	// Sigma holds step sizes, and Control other parameters that survive with their individual, such as DE's F and CR.
	Sigma, Control backend.Tensor
	Age            backend.Tensor
}

// The random streams. Breeding is in stream 0.
const (
	MateStream uint8 = iota + 1
	TwinStream
	RankStream
	InclusionStream
)

// Population declares a population with so many step sizes for each individual.
func (b *Builder) Population(stream uint8, sigmas, width int) Population {
	p := Population{X: b.TensorIn(stream, backend.Float64, b.Dim, width), Cost: b.Floats(1, width)}
	if sigmas > 0 {
		p.Sigma = b.Floats(sigmas, width)
	}
	return p
}

// TwinOf declares a population of the same shape, with ages if p has them.
func (b *Builder) TwinOf(stream uint8, p Population) Population {
	twin := b.Population(stream, p.Sigma.Rows, p.X.Width)
	if p.Age.Present() {
		twin.Age = b.Like(p.Age)
	}
	return twin
}

// Parts returns the tensors that are present.
func (p Population) Parts() []backend.Tensor {
	parts := []backend.Tensor{p.X, p.Cost}
	for _, t := range []backend.Tensor{p.Sigma, p.Control, p.Age} {
		if t.Present() {
			parts = append(parts, t)
		}
	}
	return parts
}

// Swap exchanges two populations of one shape.
func (b *Builder) Swap(p, q Population) {
	others := q.Parts()
	for i, t := range p.Parts() {
		b.Do(backend.Swap{A: t, B: others[i]})
	}
}

// Gather fills dst with the picked individuals of src, which more, if given, continues.
func (b *Builder) Gather(dst Population, picks backend.Tensor, src Population, more ...Population) {
	for i, t := range dst.Parts() {
		op := backend.Gather{Dst: t, Src: src.Parts()[i], Picks: picks}
		if len(more) > 0 {
			op.More = more[0].Parts()[i]
		}
		b.Do(op)
	}
}

// Replace takes the individuals of src in place of dst's, where src's cost is lower or, with ties, equal.
func (b *Builder) Replace(dst, src Population, ties bool) {
	name, condition := "lower", "a < b"
	if ties {
		name, condition = "not_higher", "a <= b"
	}
	taken := b.Derive(name, dst.Cost.Width, condition, Names{"a": src.Cost, "b": dst.Cost})
	from := src.Parts()
	for i, t := range dst.Parts() {
		b.Set("either", t, "if(taken, a[row], b[row])", Names{"taken": taken, "a": from[i], "b": t})
	}
}
