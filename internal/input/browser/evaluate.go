package browser

import (
	"cmp"
	"encoding/json"
	"fmt"
)

// Evaluate runs a script among the page's own, and returns its result as JSON. Its arg is the element that the target
// names, if any, and otherwise data, which is JSON. If the script sets something going, the page then settles.
func (t *Tab) Evaluate(source string, element Target, data string) (result string, err error) {
	err = t.operate(func() error {
		ctx, cancel := t.withTimeout(0)
		defer cancel()
		if err := done(t.ask(ctx, "report()")); err != nil {
			return err
		}
		before := t.state
		quoted := func(text string) remote {
			value, _ := json.Marshal(text) // A string always can be.
			return remote{Value: value}
		}
		if err := element.callInPage(ctx, &result, script("evaluate"), quoted(source), quoted(data)); err != nil {
			return err
		}
		err := t.ask(ctx, "report()")
		if err == nil && t.state.Activity == before.Activity && t.state.traffic == before.traffic && !t.state.Busy {
			return nil
		}
		if err := done(t.ask(ctx, "begin()")); err != nil {
			return err
		}
		return t.settle(fully)
	})
	if err == errTimeout {
		err = cmp.Or(t.checkAlive(), fmt.Errorf("the script did not finish within --timeout (%s)", t.options.Timeout))
	}
	return result, err
}
