package param

// Words that several parameters take.
const (
	Auto = "auto"
	Same = "same"
	On   = "on"
	Off  = "off"
	None = "none"
)

// OneOf declares a parameter whose default is the first of its words.
func OneOf(group, name, help string, words ...string) Param {
	return Param{Name: name, Help: help, Group: group, Kind: Choice, Default: Value{Word: words[0]}, Choices: words}
}

// Whole declares a whole number, which may change a program's shape.
func Whole(group, name, help string, byDefault, least, most float64) Param {
	return Param{Name: name, Help: help, Group: group, Kind: Count, Default: Value{Number: byDefault}, Min: least, Max: most}
}

// Number declares a real number, which may differ between the runs of a batch.
func Number(group, name, help string, byDefault, least, most float64) Param {
	p := Whole(group, name, help, byDefault, least, most)
	p.Kind, p.PerRun = Real, true
	return p
}

// Or lets a numeric parameter take a word too.
func (p Param) Or(word string) Param {
	p.Choices = []string{word}
	return p
}

// OrByDefault is Or, and makes the word the default.
func (p Param) OrByDefault(word string) Param {
	p.Default = Value{Word: word}
	return p.Or(word)
}

// When limits the parameter's effect to where one of the conditions holds.
func (p Param) When(conditions ...Condition) Param {
	p.Conditions = conditions
	return p
}

// SinceVersion2 makes the parameter Recent.
func (p Param) SinceVersion2() Param {
	p.Recent = true
	return p
}

// Formerly gives the parameter another default, a word, in numerics version 1.
func (p Param) Formerly(word string) Param {
	p.First = &Value{Word: word}
	return p
}
