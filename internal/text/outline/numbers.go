package outline

import (
	"cmp"
	"strconv"
	"strings"
)

// Parent returns the number of the clause that holds this one, or "".
func Parent(number string) string {
	return number[:max(strings.LastIndexByte(number, '.'), 0)]
}

// Under reports whether number is root or one of its subclauses. Every clause
// is under "".
func Under(number, root string) bool {
	rest, ok := strings.CutPrefix(number, root)
	return ok && (root == "" || rest == "" || rest[0] == '.')
}

// Common returns the innermost clause that holds both a and b.
func Common(a, b string) string {
	for !Under(b, a) {
		a = Parent(a)
	}
	return a
}

// Compare orders clause numbers as a document does: 4.9, 4.9A, 4.10, 4.x.
func Compare(a, b string) int {
	as, bs := strings.Split(a, "."), strings.Split(b, ".")
	for i := range min(len(as), len(bs)) {
		if c := cmp.Or(cmp.Compare(leadingNumber(as[i]), leadingNumber(bs[i])), cmp.Compare(as[i], bs[i])); c != 0 {
			return c
		}
	}
	return cmp.Compare(len(as), len(bs))
}

func leadingNumber(part string) int {
	end := strings.IndexFunc(part+".", func(r rune) bool { return r < '0' || r > '9' })
	n, err := strconv.Atoi(part[:end])
	if err != nil {
		return 1 << 30 // a placeholder, which goes last
	}
	return n
}
