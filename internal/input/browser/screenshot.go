package browser

import (
	"cmp"
	"context"
)

type area struct {
	point
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Scale  float64 `json:"scale"`
}

// Screenshot returns a picture of the target, or of the whole page if that names no node. The format is "png" or
// "jpeg", or for the whole page "pdf".
func (t *Tab) Screenshot(target Target, format string) ([]byte, error) {
	var picture struct{ Data []byte }
	capture := func(ctx context.Context) error {
		if target.Nodes != nil {
			if err := target.Frame.call(ctx, nil, "reveal", target.Nodes, true); err != nil {
				return err
			}
		}
		if err := target.Frame.call(ctx, nil, "loadPictures", t.options.Timeout.Milliseconds()/2); err != nil {
			return err
		}
		clip, err := t.areaOf(ctx, target)
		if err != nil {
			return err
		}
		shot := command{"Page.captureScreenshot", args{"format": format, "clip": clip, "captureBeyondViewport": true}}
		if format == "pdf" {
			shot = command{"Page.printToPDF", args{"printBackground": true, "preferCSSPageSize": true}}
		}
		err = t.window.call(ctx, shot.method, shot.params, &picture)
		if isRefusal(err) || err == nil && len(picture.Data) == 0 {
			return &Unready{Wrong, "the browser cannot draw it; it may be too large for this format"}
		}
		return err
	}
	err := t.operate(func() error { return t.attempt(capture) })
	return picture.Data, err
}

// areaOf returns where the target is in the whole page.
func (t *Tab) areaOf(ctx context.Context, target Target) (area, error) {
	if target.Nodes == nil {
		var metrics struct{ CSSContentSize area }
		err := t.window.call(ctx, "Page.getLayoutMetrics", nil, &metrics)
		metrics.CSSContentSize.Scale = 1
		return metrics.CSSContentSize, err
	}
	clip := area{Scale: 1}
	err := target.Frame.call(ctx, &clip, "area", target.Nodes)
	for iframe := target.Frame.owner; iframe.Frame != nil; iframe = iframe.Frame.owner {
		err = cmp.Or(err, iframe.Frame.call(ctx, &clip, "area", iframe.Nodes, clip))
	}
	return clip, err
}
