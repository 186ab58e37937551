// This runs in each document before the page's own scripts. It watches the tree and the timers for settle.go.
(() => {
  'use strict';
  if (window !== top) return;

  // A timer is waited for if it is due within this many milliseconds of the page's last progress: its loading, a
  // scroll, an answer to a new request, or more elements than it ever had. So a chain of steps is followed to its end,
  // and a clock is not.
  const patience = 2000;
  // This is for what may or may not lead somewhere: a timer that has so far done nothing, a worker, a database.
  const shortPatience = 500;
  const maxScrollSteps = 50;
  // What loads more may lie above a tall footer, so a scroll starts this many pixels before the end at the latest.
  const runUp = 5000;

  // The page may replace any of these.
  const { setTimeout, setInterval, clearTimeout, requestAnimationFrame, requestIdleCallback, Promise } = window;
  const now = performance.now.bind(performance);
  const documentID = Math.random();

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
    if (mutations.some(matters)) {
      changes++;
      lastChange = now();
    }
  });
  const roots = new Set();
  function watch(root) {
    roots.add(root);
    observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
  }
  watch(document);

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
  function setTimer(set, [callback, delay, ...args]) {
    const action = typeof callback === 'function' ? callback : () => (0, eval)(callback);
    const period = Math.max(Number(delay) || 0, 0);
    const timer = { action, due: now() + period };
    const id = set(() => {
      lastRuns.set(action, now());
      timer.due = now() + period;
      if (set !== setInterval) timers.delete(id);
      action.apply(window, args);
    }, delay);
    timers.set(id, timer);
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
  window.Worker = new Proxy(Worker, {
    construct(...args) {
      noteUnseenWork();
      return Reflect.construct(...args);
    },
  });

  function elements() {
    const live = [...roots].filter(root => root.isConnected);
    return live.flatMap(root => [...root.querySelectorAll('*')]);
  }

  // next resolves once schedule calls back, or after a second if it never does.
  function next(schedule) {
    return new Promise(resolve => {
      schedule(resolve);
      setTimeout(resolve, 1000);
    });
  }

  let size = 0;
  let sizeAt = -1; // the count of changes when size was taken

  // probe lets the page's work for the next frame and its idle work run, and then reports. requests is how many
  // different ones have been answered.
  async function probe(requests) {
    await next(requestAnimationFrame);
    await next(resolve => requestIdleCallback(resolve, { timeout: 50 }));
    if (sizeAt !== changes) {
      size = elements().length;
      sizeAt = changes;
    }
    if (size > largestSize || requests !== knownRequests) noteProgress();
    largestSize = Math.max(largestSize, size);
    knownRequests = requests;
    return {
      version: `${documentID} ${changes}`,
      parsed: document.readyState !== 'loading',
      waiting: document.readyState !== 'complete' || now() < unseenWorkUntil || [...timers.values()].some(isAwaited),
      size: size + scrolledHeight(),
    };
  }

  let scrolled = []; // the boxes that the last scroll moved
  function scrolledHeight() {
    return scrolled.reduce((sum, box) => sum + box.scrollHeight, 0);
  }

  function canScroll(element) {
    return element.scrollHeight > element.clientHeight && /auto|scroll/.test(getComputedStyle(element).overflowY);
  }

  // scroll moves the page, and each box in it that scrolls, to the end. It goes a screen at a time, since what loads
  // more may have to come into view. It returns the size from before.
  async function scroll() {
    const page = document.scrollingElement ?? document.documentElement;
    const all = elements();
    scrolled = [page, ...all.filter(element => element !== page && canScroll(element))];
    const before = all.length + scrolledHeight();
    await Promise.all(scrolled.map(async box => {
      const end = box.scrollHeight - box.clientHeight;
      const start = Math.max(Math.min(box.scrollTop, end - runUp), 0);
      const step = Math.max(box.clientHeight, (end - start) / maxScrollSteps, 1);
      if (end === 0) {
        (box === page ? document : box).dispatchEvent(new Event('scroll', { bubbles: box === page }));
        return;
      }
      for (let at = start; at < end + step; at += step) {
        box.scrollTo({ top: Math.min(at, end), behavior: 'instant' });
        await next(requestAnimationFrame);
        await next(setTimeout); // The frame's observers run after its callbacks.
      }
    }));
    noteProgress();
    return before;
  }

  Object.defineProperty(window, '__hawk', { value: Object.freeze({ probe, scroll }) });
})();
