// Package bytecode is the compiled form of a formula: what problem/formula
// writes and the backends execute. It imports only lane.
package bytecode

// Program computes one value from one point. Its control flow and its indices
// never depend on the point, so many points can go through it in step.
type Program struct {
	Code      []Instr
	Constants []float64
	Result    Operand
	Dim       int
	// The number of registers in each space.
	Indices, Scalars, Vectors int
}

// Instr is Dst = Op(A, B, C), or a control instruction. Dst is a Vector
// register if any argument is in Vector or Point, and may be one of the arguments.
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
	Point            // coordinate At + index register Via, counted from 0
)

// Operand names a value. Index register 0 always holds 0, so the zero Via adds nothing.
type Operand struct {
	Space   Space
	At, Via int32
}

// Varies reports whether the operand can differ from point to point.
func (o Operand) Varies() bool { return o.Space >= Vector }
