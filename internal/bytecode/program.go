// Package bytecode is the compiled form of a formula: what package formula
// writes and the backends execute. It imports only lane.
package bytecode

import "slices"

// Program is an objective, which computes its Result from one point, or a rule,
// which writes Output from its inputs. Its control flow and its indices never
// depend on the point, so many points can go through it in step.
type Program struct {
	Code      []Instr
	Constants []float64
	Result    Operand
	Dim       int
	// Rows and Inputs are the rows of a rule's output and of each tensor that it reads.
	Rows   int
	Inputs []int
	// The number of registers in each space.
	Indices, Scalars, Vectors int
	// Arrays is the number of vectors that an objective defines, each of Dim rows.
	Arrays int
}

// ArrayRows returns the size of the Array space.
func (p *Program) ArrayRows() int { return p.Arrays * p.Dim }

// Instr is Dst = Op(A, B, C), or a control instruction. Dst varies if any
// argument does, and may be one of the arguments. A Dst in Array or Output stores a row.
type Instr struct {
	Op           Op
	Dst, A, B, C Operand
	// Jump is the position in Code that a control instruction may go to.
	Jump int32
}

// Space says where an operand lives.
type Space uint8

// The spaces. Those before Vector hold one value for all points.
const (
	None       Space = iota
	Constant         // Constants[At + index register Via]
	Index            // integer register At, read as a float
	Generation       // the generation t
	Scalar           // register At
	Vector           // register At, with a value per point
	Array            // row At + index register Via of the vectors that an objective defines
	Individual       // the point's position in its run
	Output           // row At + index register Via of what a rule computes
	Point            // coordinate At + index register Via, counted from 0; Point + k is a rule's input k

	// Spaces is the number of spaces.
	Spaces = Point + MaxInputs
)

// MaxInputs is the most tensors that a rule reads.
const MaxInputs = 12

// Operand names a value. Index register 0 always holds 0, so the zero Via adds nothing.
type Operand struct {
	Space   Space
	At, Via int32
}

// Varies reports whether the operand can differ from point to point.
func (o Operand) Varies() bool { return o.Space >= Vector }

// Draws reports whether the program draws random numbers.
func (p *Program) Draws() bool {
	return slices.ContainsFunc(p.Code, func(in Instr) bool { return in.Op.Draws() })
}
