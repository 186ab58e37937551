// This sums up what a page shows, so that hawk can tell whether a step has changed it. Clocks are left out.
hawk => {
  // An element ticks if two runs of a repeating timer have changed it, with no progress of the page between them.
  const renderTime = 50; // A framework draws a moment after the timer has run.
  const lastTicks = new WeakMap();
  const ticking = new WeakSet();
  hawk.mutationListeners.push(mutations => {
    const { lastProgress, lastRepeat } = hawk.times();
    if (hawk.now() - lastRepeat > renderTime) return;
    for (const { target } of mutations) {
      const element = target instanceof Element ? target : target.parentElement;
      if (!element) continue;
      const earlier = lastTicks.get(element);
      if (earlier >= lastProgress && earlier < lastRepeat) ticking.add(element);
      lastTicks.set(element, lastRepeat);
    }
  });

  // This is FNV-1a.
  function hash(text, sum = 0x811c9dc5) {
    for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
    return sum >>> 0;
  }

  function ownContent(element) {
    let content = '';
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === Node.TEXT_NODE) content += node.data;
    }
    for (const name of ['href', 'src', 'aria-current']) content += element.getAttribute(name) ?? '';
    return content.trim();
  }

  function isShown(element) {
    // An element with display: contents has no box of its own.
    return element.checkVisibility({ visibilityProperty: true }) || getComputedStyle(element).display === 'contents';
  }

  // look returns a Look of look.go.
  hawk.look = () => {
    const lines = [];
    let state = hash(location.href);
    for (const root of hawk.liveRoots()) {
      for (const element of root.querySelectorAll('*')) {
        if (ticking.has(element)) continue;
        const content = ownContent(element);
        if (content && isShown(element)) lines.push(hash(content));
        state = hash(element.localName + element.checked, state);
        for (const name of element.getAttributeNames()) {
          if (name !== 'style') state = hash(name + element.getAttribute(name), state);
        }
      }
    }
    return { lines, state };
  };
}
