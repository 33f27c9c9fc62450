package spec_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/spec"
)

// validator returns the schema's opinion of a table.
func validator(t *testing.T) func(text []byte) error {
	t.Helper()
	c := jsonschema.NewCompiler()
	if err := c.AddResource("urn:shall:table", testenv.Must(jsonschema.UnmarshalJSON(bytes.NewReader(testenv.Must(spec.Files.ReadFile("table.schema.json")))))); err != nil {
		t.Fatal(err)
	}
	schema := testenv.Must(c.Compile("urn:shall:table"))
	return func(text []byte) error {
		var value map[string]any // what the validator takes
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(value)
	}
}

func TestSchemaAcceptsWhatShallDoes(t *testing.T) {
	validate := validator(t)
	texts := map[string][]byte{"auction": testenv.Must(os.ReadFile(testenv.Auction(t))), "depot": testenv.Must(os.ReadFile(testenv.Depot(t)))}
	for _, name := range tablefile.Builtin() {
		texts[name] = testenv.Must(spec.Files.ReadFile(name + ".yaml"))
	}
	for name, text := range texts {
		if err := validate(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Each key of the format is misspelt in turn, wherever it first stands.
func TestSchemaAndShallRefuseEachMisspeltKey(t *testing.T) {
	validate, schema := validator(t), string(testenv.Must(spec.Files.ReadFile("table.schema.json")))
	tried := map[string]bool{}
	for _, text := range [][]byte{testenv.Must(os.ReadFile(testenv.Auction(t))), testenv.Must(spec.Files.ReadFile("mcptt-broadcast.yaml")), testenv.Must(os.ReadFile(testenv.Depot(t)))} {
		var walk func(n *yamltree.Node)
		walk = func(n *yamltree.Node) {
			for _, item := range n.Items {
				walk(item)
			}
			for _, e := range n.Entries {
				walk(e.Value)
				if tried[e.Key.Text] || !strings.Contains(schema, `"`+e.Key.Text+`": `) {
					continue
				}
				tried[e.Key.Text] = true
				lines := strings.Split(string(text), "\n")
				line, at := lines[e.Key.Pos.Line-1], e.Key.Pos.Column-1
				lines[e.Key.Pos.Line-1] = line[:at] + "x" + line[at:]
				bad := []byte(strings.Join(lines, "\n"))
				_, err := tablefile.Parse("t.yaml", bad)
				if unknown := err != nil && (strings.Contains(err.Error(), "unknown key") || strings.Contains(err.Error(), "unknown step") || e.Key.Text == "format"); unknown != (validate(bad) != nil) {
					t.Errorf("x%s on line %d: shall says %v, the schema %v", e.Key.Text, e.Key.Pos.Line, err, validate(bad))
				}
			}
		}
		walk(testenv.Must(yamltree.Parse("t.yaml", text)))
	}
	if len(tried) < 70 {
		t.Errorf("only %d keys were tried", len(tried))
	}
}
