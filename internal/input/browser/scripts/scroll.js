// This is one round of --scroll. It is a generator, which yields what only scroll.go can do: a real turn of the wheel,
// and the waiting. A brief wait leaves out the page's timers, and gives their delays.
hawk => {
  const maxRushSteps = 50;
  const maxTurns = 200;
  // What loads more may lie above a tall footer, so a rush starts this many pixels before the end at the latest.
  const runUp = 5000;

  const pageElement = () => document.scrollingElement ?? document.documentElement;

  // A Box is the page, or an element that scrolls.
  class Box {
    lists = []; // the virtual ones in it
    overlap = 0; // how far above the last row seen the next screen must start, since some lists draw too few
    surveyed = false;
    harmless = new Set(['']); // the delays of timers after which its rows have stayed as they were

    constructor(element) {
      this.element = element;
      this.isPage = element === pageElement();
    }
    offset() { return this.element.scrollTop; }
    height() { return this.isPage ? innerHeight : this.element.clientHeight; }
    extent() { return this.element.scrollHeight; }
    end() { return this.element.scrollHeight - this.element.clientHeight; }

    // origin is where in the window the top of all that the box scrolls would be.
    origin() { return (this.isPage ? 0 : this.element.getBoundingClientRect().top) - this.offset(); }

    // moveTo reports whether the box moved.
    moveTo(top) {
      const before = this.offset();
      this.element.scrollTo({ top, behavior: 'instant' });
      return this.offset() !== before;
    }

    reveal() {
      if (!this.isPage) this.element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
    }
  }

  // A WheelBox is one whose content a script moves when the wheel turns.
  class WheelBox extends Box {
    turned = 0;
    moveTo = undefined;
    offset() { return this.turned; }
    extent() { return Infinity; }

    centre() {
      const rect = this.isPage ? new DOMRect(0, 0, innerWidth, innerHeight) : this.element.getBoundingClientRect();
      const between = (start, end, limit) => (Math.max(start, 0) + Math.min(end, limit)) / 2;
      return { x: between(rect.left, rect.right, innerWidth), y: between(rect.top, rect.bottom, innerHeight) };
    }

    // landmark returns a function that says how far the content in the middle of the box has moved up, if it can tell.
    landmark() {
      const { x, y } = this.centre();
      const element = document.elementFromPoint(x, y);
      const place = () => element.getBoundingClientRect().top - this.element.getBoundingClientRect().top;
      const [text, start] = [element?.textContent, element && place()];
      return () => element?.isConnected && element.textContent === text ? start - place() : 0;
    }

    // pose changes when the content moves, or is replaced.
    pose() {
      const elements = hawk.subtree(this.element);
      const top = element => element.getBoundingClientRect().top;
      return `${Math.round(top(elements.at(-1)) - top(this.element))} ${elements.length} ${this.element.textContent}`;
    }
  }

  const boxes = new WeakMap();
  const wheelBoxes = new WeakMap();
  function boxOf(element, known = boxes, Type = Box) {
    if (!known.has(element)) known.set(element, new Type(element));
    return known.get(element);
  }

  function canScroll(element) {
    return element.scrollHeight > element.clientHeight && /auto|scroll/.test(getComputedStyle(element).overflowY);
  }

  // rush goes to the end of a box without waiting, but a screen at a time: what loads more may have to come into view.
  async function rush(box) {
    const end = box.end();
    if (end === 0) {
      (box.isPage ? document : box.element).dispatchEvent(new Event('scroll', { bubbles: box.isPage }));
      return;
    }
    const start = Math.max(Math.min(box.offset(), end - runUp), 0);
    const step = Math.max(box.height(), (end - start) / maxRushSteps, 1);
    for (let at = start; at < end + step; at += step) {
      box.moveTo(Math.min(at, end));
      await hawk.nextFrame();
    }
  }

  // sample keeps the rows of one screen. It waits for timers only if they might bring rows: most lists set one at each
  // scroll, to no effect.
  function* sample(box) {
    const take = () => box.lists.map(list => list.sample());
    const timers = yield { wait: 'brief' };
    const early = take();
    if (box.harmless.has(timers) && early.every(screen => screen.complete)) return;
    yield { wait: 'full' };
    if (take().every((screen, i) => screen.text === early[i].text)) box.harmless.add(timers);
  }

  // walk goes on through a box with virtual lists, so that each screen overlaps the one before. It stops at what is the
  // end now, and reports whether there is more.
  function* walk(box, deadline) {
    const reached = () => Math.min(...box.lists.map(list => list.reached ? list.reached.top - list.drift : Infinity));
    box.reveal();
    for (const list of box.lists) list.refresh();
    const height = box.height();
    const drift = () => Math.max(...box.lists.map(list => list.drift));
    const goal = box.end() + drift();
    box.moveTo(reached() < Infinity ? reached() - box.overlap : 0);
    for (;;) {
      const before = box.lists.map(list => list.reached);
      yield* sample(box);
      const hasGap = box.lists.some((list, i) => list.screenTop > before[i]?.top + before[i]?.height + 1);
      if (hasGap && box.overlap < height * 0.7) {
        box.lists.forEach((list, i) => list.reached = before[i]);
        box.overlap += height / 4;
        box.moveTo(reached() - box.overlap);
        continue;
      }
      const at = box.offset();
      if (at >= Math.min(goal - drift(), box.end()) - 1 || performance.now() > deadline) break;
      const next = reached() - box.overlap;
      if (!box.moveTo(next > at + height / 8 && next < Infinity ? next : at + height / 2)) break;
    }
    yield { wait: 'full' };
    for (const list of box.lists) list.sample();
    return box.offset() < box.end() - 1;
  }

  // turn turns the wheel over a box, and reports whether that had an effect.
  async function* turn(box, delta) {
    const before = box.pose();
    const travel = box.landmark();
    const timers = yield { wheel: { ...box.centre(), delta }, wait: 'brief' };
    if (timers && box.pose() === before) yield { wait: 'full' };
    const coastUntil = performance.now() + 1000;
    let pose = before;
    while (box.pose() !== pose && performance.now() < coastUntil) {
      pose = box.pose();
      await hawk.nextFrame();
    }
    if (pose !== before) box.turned = Math.max(box.turned + (travel() || delta), 0);
    return pose !== before;
  }

  // wheel turns until the box stops, or has more elements. It reports whether it moved, and whether there is more.
  async function* wheel(box, deadline) {
    const size = hawk.subtree(box.element).length;
    // The steps are short, since a script may move by a multiple of them.
    const delta = Math.min(box.height() / 3, 200);
    box.reveal();
    for (const list of box.lists) list.refresh();
    let notes = box.lists.length === 0 && hawk.survey(box);
    for (let turns = 0; turns < maxTurns && performance.now() < deadline; turns++) {
      if (!(yield* turn(box, delta))) return { moved: turns > 0, more: false };
      if (notes) hawk.discover(box, notes, element => canScroll(element) || hawk.isHolder(element));
      if (notes && box.lists.length > 0) {
        notes = undefined;
        for (let back = 0; back < maxTurns && (yield* turn(box, -box.height())); back++);
        box.turned = 0;
      }
      if (!notes) yield* sample(box);
      else if (hawk.subtree(box.element).length > size && turns > 0) break;
    }
    return { moved: true, more: true };
  }

  // wheelCandidates returns the few boxes that hide the most, or else are the largest, and then the root itself.
  function wheelCandidates(root, scrolling) {
    const aroundOthers = new Set(scrolling.flatMap(box => hawk.lineage(box.element)));
    const hidden = element => element.scrollHeight - element.clientHeight;
    const clipping = hawk.subtree(root)
      .filter(element => element.clientHeight >= 80 && !aroundOthers.has(element))
      .filter(element => /hidden|clip/.test(getComputedStyle(element).overflowY))
      .sort((a, b) => hidden(b) - hidden(a) || b.clientHeight - a.clientHeight);
    const isWalked = scrolling.some(box => box.lists.length > 0);
    const elements = new Set([...clipping.slice(0, 3), ...isWalked ? [] : [root]]);
    return [...elements].map(element => boxOf(element, wheelBoxes, WheelBox));
  }

  // scope returns the element whose boxes a round moves: the target if it holds one, or else what scrolls it.
  function scope(targets) {
    if (!targets) return pageElement();
    const target = hawk.pick(targets, element => element === document.documentElement || hawk.isVisible(element));
    const clips = element => /hidden|clip/.test(getComputedStyle(element).overflowY) && element.clientHeight >= 80;
    const holdsBox = hawk.subtree(target).some(canScroll) || clips(target);
    const root = holdsBox ? target : hawk.lineage(target).find(canScroll);
    return !root || root === document.body || root === document.documentElement ? pageElement() : root;
  }

  async function* round(targets, milliseconds) {
    const deadline = performance.now() + (milliseconds || Infinity);
    const root = scope(targets);
    const all = () => hawk.subtree(root === pageElement() ? document.documentElement : root);
    const scrolling = all().filter(element => element === pageElement() || canScroll(element)).map(e => boxOf(e));
    const extent = () => scrolling.reduce((sum, box) => sum + box.extent(), 0);
    const lists = () => all().flatMap(element => [boxes, wheelBoxes].flatMap(known => known.get(element)?.lists ?? []));
    const count = () => lists().reduce((sum, list) => sum + list.rows.length, 0);
    const before = { elements: all().length, extent: extent(), rows: count() };
    const hasGrown = () => extent() > before.extent || lists().length === 0 && all().length > before.elements;

    const plain = scrolling.filter(box => box.lists.length === 0);
    // A virtual list shows itself only when it moves, so one that is at its end goes back first.
    const unseen = plain.filter(box => !box.surveyed && box.moveTo(0));
    if (unseen.length > 0) yield { wait: 'full' };
    const surveys = plain.map(box => box.end() > 0 && hawk.survey(box));
    await Promise.all(plain.map(rush));
    yield { wait: 'full' };
    plain.forEach((box, i) => {
      box.surveyed = true;
      if (surveys[i]) hawk.discover(box, surveys[i], canScroll);
    });

    let more = false;
    for (const box of scrolling.filter(box => box.lists.length > 0)) more = (yield* walk(box, deadline)) || more;
    if (!more && !hasGrown() && count() <= before.rows) {
      for (const box of wheelCandidates(root, scrolling)) {
        const turned = yield* wheel(box, deadline);
        more = turned.more;
        if (!turned.moved) continue;
        yield { wait: 'full' };
        break;
      }
    }
    more ||= hasGrown();
    return { added: more || count() > before.rows, more };
  }

  let running;

  // scroll starts a round, and resume goes on with it. Each returns a scrollOrder of scroll.go.
  function scroll(targets, milliseconds) {
    running = round(targets, milliseconds);
    return resume();
  }
  async function resume(timers) {
    return (await running.next(timers)).value;
  }

  Object.assign(hawk, { scroll, resume });
}
