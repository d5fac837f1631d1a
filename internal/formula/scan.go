package formula

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	textToken // with its quotes
	symbolToken
)

type token struct {
	kind  tokenKind
	text  string
	value float64
	pos   int
}

// lookalikes maps what gets pasted from papers and other languages to our spelling.
var lookalikes = map[rune]string{
	'−': "-", '–': "-", '—': "-", '×': "*", '·': "*", '⋅': "*", '÷': "/",
	'²': "^2", '³': "^3", 'π': "pi", '√': "sqrt(...)", '≤': "<=", '≥': ">=", '≠': "!=",
	'&': "and", '|': "abs(a), or a or b", '!': "not", '%': "mod(a, b)", '?': "if(c, a, b)", '{': "(", '}': ")",
	'“': `"`, '”': `"`, '‘': "'", '’': "'",
}

var word = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[A-Za-z_]\w*|"[^"\n]*"|'[^'\n]*'|\*\*|[<>=!]=|[-+*/^<>=,;()\[\]])`)
})

type scanner struct {
	src    string
	tokens []token
	open   []token // brackets not yet closed
}

// scan splits src, from an offset, into tokens. It checks the brackets, and turns each line
// break that ends a statement into ";".
func scan(src string, from int) []token {
	if len(src) > maxLength {
		fail(maxLength, "the formula is longer than %d bytes", maxLength)
	}
	s := scanner{src: src}
	for pos := from; pos < len(src); {
		pos += s.next(pos)
	}
	if len(s.open) > 0 {
		t := s.open[len(s.open)-1]
		fail(t.pos, "this %q is never closed", t.text)
	}
	return append(s.tokens, token{pos: max(from, len(strings.TrimRightFunc(src, unicode.IsSpace)))})
}

// next reads what starts at pos, and returns its length.
func (s *scanner) next(pos int) int {
	rest := s.src[pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '#':
		comment, _, _ := strings.Cut(rest, "\n")
		return len(comment)
	case r == '\n' && s.complete():
		s.tokens = append(s.tokens, token{kind: symbolToken, text: ";", pos: pos})
		return size
	case unicode.IsSpace(r):
		return size
	}
	text := word().FindString(rest)
	if after := rest[len(text):]; strings.HasPrefix(after, ".") || strings.HasPrefix(after, "::") {
		refuseQualified(rest, pos)
	}
	if text == "" {
		if ours, ok := lookalikes[r]; ok {
			fail(pos, "%q is not part of the language; write %s", r, ours)
		}
		fail(pos, "unexpected character %q", r)
	}
	t := classify(text, pos)
	s.balance(t)
	s.tokens = append(s.tokens, t)
	return len(text)
}

// complete reports whether a statement could end here.
func (s *scanner) complete() bool {
	if len(s.open) > 0 || len(s.tokens) == 0 {
		return false
	}
	last := s.tokens[len(s.tokens)-1]
	return last.kind != symbolToken || last.text == ")" || last.text == "]"
}

func (s *scanner) balance(t token) {
	switch t.text {
	case "(", "[":
		s.open = append(s.open, t)
	case ")", "]":
		if len(s.open) == 0 {
			fail(t.pos, "this %q closes nothing", t.text)
		}
		last := len(s.open) - 1
		if opener := s.open[last].text; (opener == "(") != (t.text == ")") {
			fail(t.pos, "this %q cannot close %q", t.text, opener)
		}
		s.open = s.open[:last]
	}
}

func classify(text string, pos int) token {
	t := token{kind: symbolToken, text: text, pos: pos}
	switch first := rune(text[0]); {
	case text == "**":
		t.text = "^"
	case first == '"' || first == '\'':
		t.kind = textToken
	case text == "and" || text == "or" || text == "not":
	case first == '_' || unicode.IsLetter(first):
		t.kind = nameToken
	case first == '.' || unicode.IsDigit(first):
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			fail(pos, "this number is too large")
		}
		t.kind, t.value = numberToken, value
	}
	return t
}
