package bytecode

import "github.com/esgpu/esgpu/internal/lane"

// Op is an instruction's operation.
type Op uint8

// Control and noise instructions.
const (
	// Loop sets index register Dst.At to A, and jumps (past its Next) if that exceeds B.
	Loop Op = iota
	// Next adds 1 to index register Dst.At, and jumps (to just after its Loop) unless that exceeds B.
	Next
	// Goto jumps.
	Goto
	// Unless jumps if A is 0.
	Unless
	// ToIndex sets index register Dst.At to the whole number A.
	ToIndex
	// Offset sets index register Dst.At to A*B + C, all whole numbers.
	Offset
	// Uniform sets Dst to the evaluation's next draw, uniform on [0, 1).
	Uniform
	// Normal sets Dst to the evaluation's next draw, standard normal.
	Normal

	// Each of the rest is the function of the same name in package lane.

	Copy
	Neg
	Abs
	Sign
	Floor
	Ceil
	Round
	Sqrt
	Exp
	Log
	Log2
	Log10
	Sin
	Cos
	Tan
	Sinh
	Cosh
	Tanh
	Asin
	Acos
	Atan
	Add
	Sub
	Mul
	Div
	Mod
	Pow
	Min
	Max
	Less
	LessEqual
	Equal
	NotEqual
	SinPi
	CosPi
	SubSquare
	Select
	MulAdd
	MulSub
	SubMul
	NegMulSub
	AddAdd
	SubSquareAdd
)

// Draws reports whether op takes random words.
func (op Op) Draws() bool { return op == Uniform || op == Normal }

// Function describes an arithmetic operation.
type Function struct {
	Name  string
	Arity int
	// Apply ignores the arguments beyond Arity.
	Apply func(a, b, c float64) float64
}

// Functions is indexed by Op. Control and noise instructions have the zero value.
var Functions = [...]Function{
	Copy:         unary("Copy", lane.Copy),
	Neg:          unary("Neg", lane.Neg),
	Abs:          unary("Abs", lane.Abs),
	Sign:         unary("Sign", lane.Sign),
	Floor:        unary("Floor", lane.Floor),
	Ceil:         unary("Ceil", lane.Ceil),
	Round:        unary("Round", lane.Round),
	Sqrt:         unary("Sqrt", lane.Sqrt),
	Exp:          unary("Exp", lane.Exp),
	Log:          unary("Log", lane.Log),
	Log2:         unary("Log2", lane.Log2),
	Log10:        unary("Log10", lane.Log10),
	Sin:          unary("Sin", lane.Sin),
	Cos:          unary("Cos", lane.Cos),
	Tan:          unary("Tan", lane.Tan),
	Sinh:         unary("Sinh", lane.Sinh),
	Cosh:         unary("Cosh", lane.Cosh),
	Tanh:         unary("Tanh", lane.Tanh),
	Asin:         unary("Asin", lane.Asin),
	Acos:         unary("Acos", lane.Acos),
	Atan:         unary("Atan", lane.Atan),
	Add:          binary("Add", lane.Add),
	Sub:          binary("Sub", lane.Sub),
	Mul:          binary("Mul", lane.Mul),
	Div:          binary("Div", lane.Div),
	Mod:          binary("Mod", lane.Mod),
	Pow:          binary("Pow", lane.Pow),
	Min:          binary("Min", lane.Min),
	Max:          binary("Max", lane.Max),
	Less:         binary("Less", lane.Less),
	LessEqual:    binary("LessEqual", lane.LessEqual),
	Equal:        binary("Equal", lane.Equal),
	NotEqual:     binary("NotEqual", lane.NotEqual),
	SinPi:        binary("SinPi", lane.SinPi),
	CosPi:        binary("CosPi", lane.CosPi),
	SubSquare:    binary("SubSquare", lane.SubSquare),
	Select:       {"Select", 3, lane.Select},
	MulAdd:       {"MulAdd", 3, lane.MulAdd},
	MulSub:       {"MulSub", 3, lane.MulSub},
	SubMul:       {"SubMul", 3, lane.SubMul},
	NegMulSub:    {"NegMulSub", 3, lane.NegMulSub},
	AddAdd:       {"AddAdd", 3, lane.AddAdd},
	SubSquareAdd: {"SubSquareAdd", 3, lane.SubSquareAdd},
}

func unary(name string, f func(float64) float64) Function {
	return Function{name, 1, func(a, _, _ float64) float64 { return f(a) }}
}

func binary(name string, f func(a, b float64) float64) Function {
	return Function{name, 2, func(a, b, _ float64) float64 { return f(a, b) }}
}
