package formula

import "slices"

type exprKind uint8

const (
	numberExpr    exprKind = iota
	nameExpr               // text
	callExpr               // text(args)
	subscriptExpr          // text[args]
	listExpr               // [args]
	textExpr               // the name of a choice, in quotes
	operatorExpr           // text applied to one or two args
)

// expr is a node of the syntax tree.
type expr struct {
	kind  exprKind
	text  string
	value float64
	args  []*expr
	pos   int
}

// statement is target = value, or a bare value if target is nil.
type statement struct{ target, value *expr }

type parser struct {
	tokens []token
	depth  int
	// chains allows a <= b <= c.
	chains bool
}

// parse returns the definitions followed by the one bare value.
func parse(src string) []statement { return parseFrom(src, 0, nil) }

// parseFrom begins at an offset, where a piece does unless that is nil.
func parseFrom(src string, from int, piece *Piece) []statement {
	p, constraint := parser{tokens: scan(src, from), chains: piece != nil}, piece != nil && piece.Constraint
	var statements []statement
	for p.skipSeparators(); p.peek().kind != endToken; p.skipSeparators() {
		if len(statements) > 0 && statements[len(statements)-1].target == nil {
			fail(p.peek().pos, "only the last statement can be a bare value; to continue a line, end it with an operator")
		}
		statements = append(statements, p.statement())
	}
	if len(statements) == 0 {
		fail(from, "the formula is empty")
	}
	if last := statements[len(statements)-1]; last.target != nil && constraint {
		fail(last.target.pos, wantComparison)
	} else if last.target != nil {
		fail(last.target.pos, "the formula must end with the value to optimize, not with a definition")
	}
	return statements
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) at(symbols ...string) bool {
	return p.peek().kind == symbolToken && slices.Contains(symbols, p.peek().text)
}

func (p *parser) take() token {
	t := p.peek()
	p.tokens = p.tokens[1:]
	return t
}

func (p *parser) skipSeparators() {
	for p.at(";") {
		p.take()
	}
}

// expect takes the symbol that must follow a complete value.
func (p *parser) expect(symbol string) {
	switch t := p.peek(); {
	case p.at(symbol):
		p.take()
	case t.kind != symbolToken || p.at("("):
		fail(t.pos, "an operator is missing before %q; write * to multiply", t.text)
	case p.at("="):
		fail(t.pos, `unexpected "="; write == to compare`)
	default:
		fail(t.pos, "unexpected %q", t.text)
	}
}

func (p *parser) statement() statement {
	s := statement{value: p.or()}
	if p.at("=") && (s.value.kind == nameExpr || s.value.kind == callExpr || s.value.kind == subscriptExpr) {
		p.take()
		s = statement{target: s.value, value: p.or()}
	}
	if p.peek().kind != endToken {
		p.expect(";")
	}
	return s
}

func operator(t token, args ...*expr) *expr {
	return &expr{kind: operatorExpr, text: t.text, args: args, pos: t.pos}
}

// chain reads operands joined by operators that group to the left.
func (p *parser) chain(operand func() *expr, symbols ...string) *expr {
	e := operand()
	for p.at(symbols...) {
		t := p.take()
		e = operator(t, e, operand())
	}
	return e
}

func (p *parser) nested(read func() *expr) *expr {
	if p.depth++; p.depth > maxDepth {
		fail(p.peek().pos, "the formula is nested more than %d deep", maxDepth)
	}
	e := read()
	p.depth--
	return e
}

func (p *parser) or() *expr      { return p.chain(p.and, "or") }
func (p *parser) and() *expr     { return p.chain(p.not, "and") }
func (p *parser) sum() *expr     { return p.chain(p.product, "+", "-") }
func (p *parser) product() *expr { return p.chain(p.signed, "*", "/") }

func (p *parser) not() *expr {
	if p.at("not") {
		t := p.take()
		return operator(t, p.nested(p.not))
	}
	return p.comparison()
}

func (p *parser) comparison() *expr {
	symbols := []string{"<", "<=", ">", ">=", "==", "!="}
	e := p.sum()
	if p.at(symbols...) {
		t := p.take()
		e = operator(t, e, p.sum())
	}
	for last := e; p.chains && p.at("<", "<=", ">", ">=") && p.peek().text[0] == last.text[0]; {
		t := p.take()
		last = operator(t, last.args[1], p.sum())
		e = operator(token{text: "and", pos: t.pos}, e, last)
	}
	if p.at(symbols...) {
		fail(p.peek().pos, "comparisons cannot be chained; write a < b and b < c")
	}
	return e
}

func (p *parser) signed() *expr {
	if p.at("+", "-") {
		t := p.take()
		e := p.nested(p.signed)
		if t.text == "+" {
			return e
		}
		return operator(t, e)
	}
	e := p.primary()
	if p.at("^") {
		t := p.take()
		return operator(t, e, p.nested(p.signed))
	}
	return e
}

func (p *parser) primary() *expr {
	t := p.take()
	switch {
	case t.kind == numberToken:
		return &expr{kind: numberExpr, value: t.value, pos: t.pos}
	case t.kind == nameToken:
		return p.named(t)
	case t.kind == textToken:
		return &expr{kind: textExpr, text: t.text[1 : len(t.text)-1], pos: t.pos}
	case t.text == "[":
		return &expr{kind: listExpr, args: p.list("]"), pos: t.pos}
	case t.kind == endToken:
		fail(t.pos, "the formula ends where a value is expected")
	case t.text != "(":
		fail(t.pos, "a value is expected here, not %q", t.text)
	}
	e := p.nested(p.or)
	p.expect(")")
	return e
}

func (p *parser) named(t token) *expr {
	e := &expr{kind: nameExpr, text: t.text, pos: t.pos}
	if p.at("(") {
		p.take()
		e.kind, e.args = callExpr, p.list(")")
		return e
	}
	for p.at("[") {
		p.take()
		e.kind, e.args = subscriptExpr, append(e.args, p.list("]")...)
	}
	return e
}

func (p *parser) list(closer string) []*expr {
	var items []*expr
	for !p.at(closer) {
		items = append(items, p.nested(p.or))
		if !p.at(",") {
			break
		}
		p.take()
	}
	p.expect(closer)
	return items
}
