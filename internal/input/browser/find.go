package browser

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// Find returns the path of the browser to run: the one that HAWK_BROWSER names, or else the first that is installed.
func Find() (string, error) {
	if name := os.Getenv("HAWK_BROWSER"); name != "" {
		path, err := exec.LookPath(name)
		if err == nil {
			return path, nil
		}
		reason := "cannot be run"
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, exec.ErrNotFound) {
			reason = "does not exist"
		}
		const format = "HAWK_BROWSER is %s, which %s; set it to the path of Chromium, Chrome or Edge"
		return "", fmt.Errorf(format, name, reason)
	}
	for _, name := range candidates() {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("--render needs a browser, and found none; install Chromium (on Debian: apt install " +
		"chromium), Chrome or Edge, or set HAWK_BROWSER to the path of one")
}

func candidates() []string {
	names := []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"microsoft-edge", "microsoft-edge-stable", "msedge", "chrome-headless-shell", "chromium-headless-shell",
	}
	switch runtime.GOOS {
	case "darwin":
		for _, root := range []string{"/", os.Getenv("HOME")} {
			for _, app := range []string{"Chromium", "Google Chrome", "Microsoft Edge"} {
				names = append(names, filepath.Join(root, "Applications", app+".app", "Contents", "MacOS", app))
			}
		}
	case "windows":
		for _, variable := range []string{"ProgramFiles", "ProgramFiles(x86)", "LocalAppData"} {
			if root := os.Getenv(variable); root != "" {
				names = append(names,
					filepath.Join(root, `Chromium\Application\chrome.exe`),
					filepath.Join(root, `Google\Chrome\Application\chrome.exe`),
					filepath.Join(root, `Microsoft\Edge\Application\msedge.exe`))
			}
		}
	}
	return names
}
