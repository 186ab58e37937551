// This runs in each document before the page's own scripts. It watches the tree and the timers for settle.go.
hawk => {
  // A timer is waited for if it is due within this many milliseconds of the page's last progress: its loading, a
  // step, an answer to a new request, or more elements than it ever had. So a chain of steps is followed to its end,
  // and a clock is not.
  const patience = 2000;
  // This is for what may or may not lead somewhere: a timer that has so far done nothing, a worker, a database.
  const shortPatience = 500;

  // The page may replace any of these.
  const { setTimeout, setInterval, clearTimeout, requestAnimationFrame, requestIdleCallback, Promise } = window;
  const now = performance.now.bind(performance);
  const documentID = Math.random();

  // The other scripts add to these.
  const mutationListeners = []; // Each may report that a mutation is a change after all.
  const busyChecks = [];

  let mutationCount = 0;
  let timerCount = 0;
  let changes = 0;
  let lastChange = 0;
  let lastProgress = 0;
  let largestSize = 0;
  let knownRequests = 0;

  function noteProgress() {
    lastProgress = lastChange = now();
  }
  addEventListener('load', noteProgress);

  // Animations change attributes without end, so those count only while the page makes progress, and styles never.
  function matters(mutation) {
    return mutation.type !== 'attributes' || mutation.attributeName !== 'style' && now() < lastProgress + patience;
  }
  const observer = new MutationObserver(mutations => {
    mutationCount++;
    const claims = mutationListeners.map(listener => listener(mutations));
    if (claims.includes(true) || mutations.some(matters)) {
      changes++;
      lastChange = now();
    }
  });
  const roots = new Set(); // of weak references, since a page may go through any number of components
  function watch(root) {
    roots.add(new WeakRef(root));
    observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
  }
  watch(document);

  // liveRoots returns the document and its shadow roots.
  function liveRoots() {
    for (const reference of roots) {
      if (!reference.deref()) roots.delete(reference);
    }
    return [...roots].map(reference => reference.deref()).filter(root => root.isConnected);
  }

  // wrap replaces a built-in function by one that looks the same.
  function wrap(owner, name, apply) {
    owner[name] = new Proxy(owner[name], { apply });
  }
  wrap(Element.prototype, 'attachShadow', (attachShadow, host, args) => {
    const root = attachShadow.apply(host, args);
    watch(root);
    return root;
  });
  wrap(window, 'print', () => {});

  const timers = new Map(); // by id
  const lastRuns = new WeakMap(); // by callback
  let lastRepeat = -Infinity; // when a timer last ran that is set to run again and again
  function setTimer(set, [callback, delay, ...args]) {
    const action = typeof callback === 'function' ? callback : () => (0, eval)(callback);
    const period = Math.max(Number(delay) || 0, 0);
    const timer = { action, period, due: now() + period };
    const id = set(() => {
      if (set === setInterval || lastRuns.has(action)) lastRepeat = now();
      lastRuns.set(action, now());
      timer.due = now() + period;
      if (set !== setInterval) timers.delete(id);
      action.apply(window, args);
    }, delay);
    timers.set(id, timer);
    timerCount++;
    return id;
  }
  function clearTimer(clear, _, [id]) {
    timers.delete(Number(id));
    clearTimeout(id);
  }
  wrap(window, 'setTimeout', (set, _, args) => setTimer(set, args));
  wrap(window, 'setInterval', (set, _, args) => setTimer(set, args));
  wrap(window, 'clearTimeout', clearTimer);
  wrap(window, 'clearInterval', clearTimer);

  function isAwaited({ action, due }) {
    const idles = lastRuns.get(action) > lastChange;
    return due <= lastProgress + (idles ? shortPatience : patience);
  }

  // There is no telling when these will answer.
  let unseenWorkUntil = 0;
  function noteUnseenWork() {
    if (document.readyState !== 'complete' || now() < lastProgress + patience) unseenWorkUntil = now() + shortPatience;
  }
  for (const [owner, name] of [[Worker.prototype, 'postMessage'], [IDBFactory.prototype, 'open']]) {
    wrap(owner, name, (method, target, args) => {
      noteUnseenWork();
      return method.apply(target, args);
    });
  }
  for (const name of ['Worker', 'SharedWorker']) {
    window[name] = new Proxy(window[name], {
      construct(...args) {
        noteUnseenWork();
        return Reflect.construct(...args);
      },
    });
  }

  // next resolves once schedule calls back, or after a limit if it never does.
  function next(schedule) {
    const limit = window === top ? 1000 : 50; // A frame that is out of sight gets no animation frames.
    return new Promise(resolve => {
      schedule(resolve);
      setTimeout(resolve, limit);
    });
  }

  let sizeAt = -1; // the count of changes when the elements were last counted
  let stillAt = -1; // the count of mutations at the last frame that a probe saw, unless the page was busy then

  function isBusy() {
    return document.readyState !== 'complete' || now() < unseenWorkUntil || busyChecks.some(check => check());
  }

  // report returns what the page is doing, as a state of settle.go.
  function report() {
    const periods = new Set([...timers.values()].filter(isAwaited).map(timer => timer.period));
    return {
      version: `${documentID} ${changes}`,
      activity: `${documentID} ${mutationCount} ${timerCount} ${location.href}`,
      parsed: document.readyState !== 'loading',
      busy: isBusy(),
      timers: [...periods].sort().join(),
      still: stillAt === mutationCount && !hawk.wantsFrame?.(),
      framed: frames.length > 0,
    };
  }

  // probe lets the page's work for the next frame and its idle work run, and then reports. requests is how many
  // different ones have been answered.
  async function probe(requests) {
    await next(requestAnimationFrame);
    stillAt = isBusy() ? -1 : mutationCount;
    await next(resolve => requestIdleCallback(resolve, { timeout: 50 }));
    if (sizeAt !== changes) {
      const size = liveRoots().reduce((sum, root) => sum + root.querySelectorAll('*').length, 0);
      if (size > largestSize) noteProgress();
      largestSize = Math.max(largestSize, size);
      sizeAt = changes;
    }
    if (requests !== knownRequests) noteProgress();
    knownRequests = requests;
    return report();
  }

  let lastStep = Infinity;

  // begin is told of each step, and reports on the page from before it.
  function begin() {
    noteProgress();
    lastStep = now();
    return report();
  }

  Object.assign(hawk, {
    patience, now, wrap, liveRoots, mutationListeners, busyChecks, report, probe, begin,
    times: () => ({ lastProgress, lastRepeat, lastStep }),
  });
}
