// This makes the checks before the pointer is used: the target is visible, enabled, still, and what a click would hit.
hawk => {
  const { lineage, Unready } = hawk;
  const controls = 'a, button, input, select, textarea, [role=button], [role=link], [role=option], [role=tab]';

  function checkEnabled(element) {
    const isDisabled = e => e.matches(':disabled:not(fieldset), [aria-disabled=true]');
    if (lineage(element).some(isDisabled)) throw new Unready('disabled', 'it is disabled');
  }

  function isAnimated(element) {
    const moves = animation => animation.playState === 'running' && !/color|shadow/.test(animation.transitionProperty);
    return lineage(element).some(e => e.getAnimations().some(moves));
  }

  // checkStill compares the element's place in two frames.
  async function checkStill(element) {
    const places = [];
    for (let i = 0; i < 2; i++) {
      await hawk.nextFrame();
      places.push(JSON.stringify(hawk.rectsOf(element)));
    }
    if (places[0] !== places[1]) throw new Unready('blocked', 'it is still moving');
  }

  // elementAt returns the innermost element at a point. Text in a slot belongs to what draws the slot.
  function elementAt({ x, y }) {
    let hit = document.elementFromPoint(x, y);
    while (hit?.shadowRoot) {
      const inner = hit.shadowRoot.elementsFromPoint(x, y).find(e => e.getRootNode() === hit.shadowRoot);
      if (!inner) break;
      hit = inner;
    }
    return hit;
  }

  // reaches reports whether a click on hit counts as one on target.
  function reaches(hit, target) {
    const line = lineage(hit);
    if (line.includes(target) || line.some(e => e.control === target)) return true;
    // The text or the icon of a control may let the pointer through to the control.
    const isInner = !target.matches(controls) && lineage(target).includes(hit) && ignoresPointer(target);
    return isInner && (line.some(e => e.matches(controls)) || getComputedStyle(hit).cursor === 'pointer');
  }

  function ignoresPointer(element) {
    return getComputedStyle(element).pointerEvents === 'none';
  }

  // pointsOf returns the middle of each of the element's boxes, as far as they are in the window.
  function pointsOf(element) {
    return hawk.rectsOf(element).flatMap(rect => {
      const [left, right] = [Math.max(rect.left, 0), Math.min(rect.right, innerWidth)];
      const [top, bottom] = [Math.max(rect.top, 0), Math.min(rect.bottom, innerHeight)];
      return left < right && top < bottom ? [{ x: (left + right) / 2, y: (top + bottom) / 2 }] : [];
    });
  }

  function freePoint(element) {
    return pointsOf(element).find(point => {
      const hit = elementAt(point);
      return hit && reaches(hit, element);
    });
  }

  // obstacle returns the error for an element that the pointer cannot reach at a point.
  function obstacle(element, point) {
    const hit = point && elementAt(point);
    if (!hit) return new Unready('hidden', 'it is outside the window, and scrolling does not bring it in');
    const around = lineage(element);
    if (around.includes(hit) && hit !== document.documentElement) {
      // A list may turn the pointer off while it scrolls.
      const isPaused = around.slice(1).some(e => e.style?.pointerEvents === 'none');
      if (isPaused) return new Unready('blocked', 'it does not take the pointer');
      // This is how some style sheets disable a link, and how they fold a box away.
      const kind = ignoresPointer(element) ? 'disabled' : 'hidden';
      return new Unready(kind, `it is ${kind}`);
    }
    // The outermost part of what is in the way is what a person would call it: the dialog, and not a word in it.
    const cover = lineage(hit).filter(e => !around.includes(e));
    const named = cover.findLast(e => e.id || e.classList.length > 0) ?? cover.at(-1) ?? hit;
    return new Unready('blocked', `${hawk.describe(named)} covers it`);
  }

  // bringIn scrolls an element to where nothing covers it, such as a header that stays, or else throws.
  function bringIn(element) {
    const obstacles = [];
    for (const block of ['center', 'end', 'start']) {
      element.scrollIntoView({ block, inline: 'center', behavior: 'instant' });
      if (freePoint(element)) return;
      obstacles.push(obstacle(element, pointsOf(element)[0]));
    }
    throw obstacles.find(unready => unready.kind === 'disabled') ?? obstacles[0];
  }

  // The page may change between the checks and the click. So a guard looks at where the button goes down, and if that
  // is not the target, keeps the whole click from the page.
  let guard;
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']) {
    addEventListener(type, event => {
      if (!guard || !event.isTrusted) return;
      const hit = event.composedPath().find(node => node instanceof Element);
      guard.missed ??= !reaches(hit, guard.target) && !reaches(elementAt(event) ?? hit, guard.target);
      if (guard.missed) {
        event.preventDefault();
        event.stopImmediatePropagation();
      }
    }, { capture: true, passive: false });
  }

  // aim returns the point at which to use the pointer, and sets the guard. still says that nothing has changed lately.
  async function aim(targets, mustBeEnabled, still) {
    const element = hawk.pick(targets);
    if (mustBeEnabled) checkEnabled(element);
    if (!still || isAnimated(element)) await checkStill(element);
    const point = freePoint(element);
    if (!point) {
      bringIn(element);
      throw new Unready('scrolled', 'it does not stay in view');
    }
    guard = { target: element };
    return point;
  }

  // contentOrigin returns where the content of a frame starts, and how much it is scaled.
  function contentOrigin(frame) {
    const rect = frame.getBoundingClientRect();
    const style = getComputedStyle(frame);
    const scale = rect.width / frame.offsetWidth;
    return {
      x: rect.left + (frame.clientLeft + parseFloat(style.paddingLeft)) * scale,
      y: rect.top + (frame.clientTop + parseFloat(style.paddingTop)) * scale,
      scale,
    };
  }

  // pointInParent turns a point in a frame into one in this document.
  function pointInParent(targets, inner) {
    const { x, y, scale } = contentOrigin(hawk.pick(targets));
    return { x: x + inner.x * scale, y: y + inner.y * scale };
  }

  // aimThrough is aim for the frame that holds the target.
  async function aimThrough(targets, inner) {
    const frame = hawk.pick(targets);
    await checkStill(frame);
    const origin = contentOrigin(frame);
    const point = pointInParent(targets, inner);
    if (elementAt(point) !== frame) {
      const before = JSON.stringify(origin);
      frame.scrollIntoView({ block: 'start', behavior: 'instant' });
      scrollBy({ top: inner.y * origin.scale - innerHeight / 2, behavior: 'instant' });
      if (JSON.stringify(contentOrigin(frame)) === before) throw obstacle(frame, point);
      throw new Unready('scrolled', 'its frame does not stay in view');
    }
    guard = { target: frame };
    return point;
  }

  // release lifts the guard, and reports whether it kept a click from the page.
  function release() {
    const missed = guard?.missed === true;
    guard = undefined;
    return missed;
  }

  // area returns where an element is in the whole page or, for an area within it, where that is.
  function area(targets, inner) {
    const element = hawk.pick(targets);
    const [left, top] = window === window.top ? [scrollX, scrollY] : [0, 0];
    if (inner) {
      const { x, y, scale } = contentOrigin(element);
      const size = { width: inner.width * scale, height: inner.height * scale };
      return { x: left + x + inner.x * scale, y: top + y + inner.y * scale, ...size };
    }
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: left + x, y: top + y, width, height };
  }

  // reveal scrolls an element into view, which also makes a lazy frame load.
  function reveal(targets, mustBeVisible) {
    const element = mustBeVisible ? hawk.pick(targets) : hawk.element(targets);
    element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  }

  // loadPictures also loads those that wait to be scrolled to. It gives up after a time, unless that is 0.
  async function loadPictures(milliseconds) {
    const images = hawk.subtree(document.documentElement).filter(element => element instanceof HTMLImageElement);
    const lazy = images.filter(image => image.loading === 'lazy');
    for (const image of lazy) image.loading = 'eager';
    const limit = new Promise(resolve => milliseconds && setTimeout(resolve, milliseconds));
    await Promise.race([limit, Promise.allSettled([document.fonts.ready, ...images.map(image => image.decode())])]);
    for (const image of lazy) image.loading = 'lazy';
  }

  Object.assign(hawk, { checkEnabled, aim, pointInParent, aimThrough, release, area, reveal, loadPictures });
}
