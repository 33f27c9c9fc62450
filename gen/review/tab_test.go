package review

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"example.com/shall/internal/testing/testenv"
)

// tab is headless Chromium at 1280x720. Its test fails on anything in the
// console, and on a request for anything but the page's own file.
type tab struct {
	*testing.T
	ctx       context.Context
	downloads string
}

func newTab(t *testing.T) *tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Tool(t, "chromium")),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	b := &tab{T: t, downloads: t.TempDir()}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	b.ctx = ctx
	console, complaints := chromedp.Console(ctx), make(chan string, 100)
	complain := func(text string) {
		select {
		case complaints <- text:
		default:
		}
	}
	go func() {
		for message, err := range console {
			if err != nil {
				return
			}
			complain("console: " + message.Text)
		}
	}()
	requests := 0
	b.must(chromedp.Listen(ctx, func(event any) {
		if e, ok := event.(*network.EventRequestWillBeSent); ok && strings.HasSuffix(e.Request.URL, "/page.html") && strings.HasPrefix(e.Request.URL, "file:") {
			requests++
		} else if ok && !strings.HasPrefix(e.Request.URL, "data:") {
			complain("request: " + e.Request.URL)
		}
	}))
	t.Cleanup(func() {
		_, _ = chromedp.Run(ctx, chromedp.Evaluate[int]("0")) // whatever is on its way arrives first
		closeTab()
		for len(complaints) > 0 {
			t.Error(<-complaints)
		}
		if requests == 0 {
			t.Error("not even the page's own request was seen")
		}
	})
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloads})
	b.must(err)
	b.do(chromedp.EmulateViewport(1280, 720))
	return b
}

func (b *tab) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

const patience = 5 * time.Minute // following every link of a whole UE is one action

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	b.must(chromedp.Do(ctx, actions...))
}

func (b *tab) open(page []byte, fragment string) {
	b.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(testenv.File(b, "page.html", string(page)))}
	b.do(chromedp.Navigate(address.String() + fragment))
}

// eval returns the value of a script, once the page has caught up with its URL.
func eval[T any](b *tab, format string, args ...any) T {
	b.Helper()
	const settled = `(async () => { do await new Promise(r => setTimeout(r)); while (shown !== location.hash); return %s })()`
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(settled, fmt.Sprintf(format, args...)), chromedp.EvalAwaitPromise))
	b.must(err)
	return value
}

const visible = `[...document.querySelectorAll(%q)].filter(n => n.getClientRects().length)`

// click presses the mouse on the middle of the first visible match. On a line
// of a diagram, that is the middle of its length.
func (b *tab) click(selector string) {
	b.Helper()
	at := eval[[]float64](b, visible+`.slice(0, 1).flatMap(n => {
		n.scrollIntoView({ block: "center" });
		const r = n.getBoundingClientRect();
		const p = n.getTotalLength ? n.getPointAtLength(n.getTotalLength() / 2).matrixTransform(n.getScreenCTM()) : { x: r.x + r.width / 2, y: r.y + r.height / 2 };
		return [p.x, p.y];
	})`, selector)
	if len(at) == 0 {
		b.Fatalf("no %s is in sight", selector)
	}
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// see requires the visible matches to say just this, with " | " between them.
func (b *tab) see(selector, want string) {
	b.Helper()
	if got := eval[string](b, visible+`.map(n => n.textContent.trim().replace(/\s+/g, " ")).join(" | ")`, selector); got != want {
		b.Errorf("%s says %q, want %q", selector, got, want)
	}
}

// at requires the URL's fragment.
func (b *tab) at(want string) {
	b.Helper()
	if got := eval[string](b, "location.hash"); got != want {
		b.Fatalf("at %s, want %s", got, want)
	}
}

// download clicks a button, and returns the file that it saves.
func (b *tab) download(selector, name string) []byte {
	b.Helper()
	b.click(selector)
	path := filepath.Join(b.downloads, name)
	for start := time.Now(); time.Since(start) < patience; time.Sleep(20 * time.Millisecond) {
		if data, _ := os.ReadFile(path); len(data) > 0 {
			b.must(os.Remove(path))
			return data
		}
	}
	b.Fatalf("%s was not saved", name)
	return nil
}

func (b *tab) emulatePrint() {
	b.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	b.must(err)
}
