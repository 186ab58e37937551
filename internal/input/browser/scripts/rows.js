// This keeps the rows of virtual lists, which remove or reuse the rows that are out of sight.
//
// A survey notes where each element of a box is. If rows have left their places after a scroll, their parent is the
// holder of a List. scroll.js then walks the box from its top, and the list samples each screen. A row is known by its
// place, which is its distance from the top of all that the box scrolls. So equal rows stay apart. In a snapshot, the
// kept rows stand in for the holder's children.
hawk => {
  const { children, childElements } = hawk;
  const lists = new Set();

  const kindOf = element => `${element.localName}.${element.classList[0]}`;
  const middle = row => row.top + row.height / 2;
  const bottom = row => row.top + row.height;

  // contents returns the text and the pictures of root and of each element in it.
  function contents(root) {
    const content = new Map();
    for (const element of hawk.subtree(root).reverse()) {
      let text = element.localName === 'img' ? element.src : '';
      for (const child of children(element)) {
        text += child instanceof Text ? child.data.trim() : content.get(child) ?? '';
      }
      content.set(element, text);
    }
    return content;
  }

  // measure returns an element's place in a box.
  function measure(element, origin) {
    const { top, left, height } = element.getBoundingClientRect();
    return { top: top - origin, left, height };
  }

  // survey returns the content, the place and the children of each element in a box.
  function survey(box) {
    const origin = box.origin();
    const notes = new Map();
    for (const [element, text] of contents(box.element)) {
      notes.set(element, { element, text, ...measure(element, origin), children: childElements(element) });
    }
    return notes;
  }

  // discover adds to the box a List for each element whose rows have left since the survey.
  function discover(box, notes, isOtherBox) {
    const content = contents(box.element);
    const origin = box.origin();

    function hasLeft(note, allEqual, isAboveSurvivor) {
      if (!note.text || note.height === 0) return false;
      if (isAboveSurvivor && !content.has(note.element)) return true; // A feed has dropped it, and all has moved up.
      if (bottom(note) > box.offset() + 1 && note.top < box.offset() + box.height()) return false;
      if (!content.get(note.element)) return true; // It was removed, or emptied.
      const moved = Math.abs(measure(note.element, origin).top - note.top) > note.height / 2;
      return moved && (allEqual || content.get(note.element) !== note.text);
    }

    // Each pair is an element as it was, and the one that stands for it now.
    const pairs = [[notes.get(box.element), box.element, []]];
    for (const [note, element, path] of pairs) {
      const old = note.children.map(child => notes.get(child));
      const present = childElements(element);
      const allEqual = old.length > 2 && old.every(row => row.text === old[0].text);
      const firstSurvivor = old.findIndex(row => row.text && content.has(row.element));
      const left = old.filter((row, i) => hasLeft(row, allEqual, i < firstSurvivor));
      const kinds = new Set(left.map(row => kindOf(row.element)));
      const alike = present.filter(child => kinds.has(kindOf(child)));
      // A page that adds to a list may draw all of it anew.
      const isRedrawn = () => old.every((row, i) => content.get(present[i]) === row.text) &&
        Math.abs(measure(present[0], origin).top - old[0].top) < box.height() / 2;
      if (left.length > 0 && fillsBox(alike, box) && !isRedrawn()) {
        const intact = old.filter(row => row.text && row.height > 0 && textOf(row.element) === row.text);
        box.lists.push(new List(box, path, element, intact));
        continue;
      }
      present.forEach((child, i) => {
        const was = notes.get(child) ?? (content.has(old[i]?.element) ? undefined : old[i]);
        if (was && !isOtherBox(child)) pairs.push([was, child, [...path, i]]);
      });
    }
  }

  function textOf(element) {
    return contents(element).get(element);
  }

  // fillsBox reports whether elements stand one below another, over a good part of a screen.
  function fillsBox(elements, box) {
    const rects = elements.map(element => element.getBoundingClientRect()).filter(rect => rect.height > 0);
    const tops = rects.map(rect => rect.top).sort((a, b) => a - b);
    const height = rects.reduce((sum, rect) => sum + rect.height, 0);
    return tops.at(-1) > tops[0] && height >= Math.min(box.height() / 4, 200);
  }

  class List {
    rows = []; // in order, each with its place, text, markup and handles
    drift = 0; // how far the page has moved the places since the first rows were kept
    reached; // the last row of the latest screen of the walk
    screenTop; // the place of its first row

    // The rows from before the scroll are kept at once, since a feed may have dropped them for good.
    constructor(box, path, holder, earlier) {
      Object.assign(this, { box, path, holder });
      this.merge(earlier.sort(byPlace));
      lists.add(this);
    }

    // findHolder also finds one that the page has built anew.
    findHolder() {
      if (!this.holder?.isConnected && this.box.element.isConnected) {
        this.holder = this.path.reduce((element, i) => element && childElements(element)[i], this.box.element);
      }
      return this.holder?.isConnected ? this.holder : undefined;
    }

    // drawn returns the run of rows that is in sight, with its neighbours. A list may park other rows far away.
    drawn() {
      const holder = this.findHolder();
      if (!holder) return [];
      const content = contents(holder);
      const origin = this.box.origin() - this.drift;
      const top = this.box.offset() + this.drift;
      const height = this.box.height();
      const inSight = row => bottom(row) > top && row.top < top + height;
      const kinds = new Set([this.rows[0]?.kind, this.rows.at(-1)?.kind]);
      const isRow = row => {
        if (row.height === 0 || !hawk.isVisible(row.element)) return false;
        if (!row.text) return inSight(row) && row.height < height / 2 && kinds.has(kindOf(row.element));
        const isStuck = /sticky|fixed/.test(getComputedStyle(row.element).position);
        return !isStuck || !this.rows.some(kept => kept.text === row.text);
      };
      const rows = childElements(holder)
        .map(element => ({ element, text: content.get(element), ...measure(element, origin) }))
        .filter(isRow).sort(byPlace);
      const follows = i => rows[i].top - bottom(rows[i - 1]) < height / 2;
      let first = rows.findIndex(inSight);
      if (first < 0) return [];
      let last = rows.findLastIndex(inSight);
      while (first > 0 && follows(first)) first--;
      while (last + 1 < rows.length && follows(last + 1)) last++;
      return rows.slice(first, last + 1);
    }

    // indexAt returns the index of the first kept row that ends below a place.
    indexAt(place) {
      let low = 0;
      for (let high = this.rows.length; low < high;) {
        const i = (low + high) >> 1;
        if (bottom(this.rows[i]) > place) high = i;
        else low = i + 1;
      }
      return low;
    }

    // keptAt returns the kept row that has the place of a drawn one, if that is shifted.
    keptAt(row, shift = 0) {
      const place = middle(row) + shift;
      let nearest;
      for (let i = this.indexAt(place); this.rows[i]?.top <= place; i++) {
        const kept = this.rows[i];
        if (!nearest || Math.abs(kept.left - row.left) < Math.abs(nearest.left - row.left)) nearest = kept;
      }
      return nearest;
    }

    // agreement counts the drawn rows that equal the kept ones at their places, and those that differ.
    agreement(drawn, shift) {
      const pairs = drawn.map(row => [row, this.keptAt(row, shift)]).filter(([, kept]) => kept);
      const same = pairs.filter(([row, kept]) => row.text === kept.text).length;
      return { shift, same, differing: pairs.length - same };
    }

    // align moves the drawn rows to where they agree with the kept ones. Places shift when a list measures its rows,
    // when a feed drops its first ones, and when a turn of the wheel moves a box by an amount of its own.
    align(drawn) {
      let best = this.agreement(drawn, 0);
      if (best.differing === 0) return best;
      const shifts = drawn.slice(0, 3).flatMap(row => this.rows
        .filter(kept => kept.text === row.text)
        .filter(kept => kept.element === row.element || Math.abs(kept.top - row.top) < this.box.height())
        .map(kept => kept.top - row.top));
      for (const shift of shifts.sort((a, b) => Math.abs(a) - Math.abs(b)).slice(0, 50)) {
        const other = this.agreement(drawn, shift);
        if (other.differing < best.differing && other.same > other.differing) best = other;
      }
      this.drift += best.shift;
      for (const row of drawn) row.top += best.shift;
      return best;
    }

    // merge puts drawn rows in place of the kept ones that they cover.
    merge(drawn) {
      if (drawn.length === 0) return;
      const rows = drawn.map(row => {
        const kept = this.keptAt(row) ?? { handles: [] };
        return { ...row, handles: kept.handles, written: hawk.write(row.element, children) };
      });
      const claimed = new Set();
      for (const row of rows) {
        if (claimed.has(row.handles)) row.handles = [];
        claimed.add(row.handles);
        row.kind = kindOf(row.element);
        row.markup = row.written.markup;
        row.handles.length = row.written.handles.length;
        for (let i = 0; i < row.handles.length; i++) row.handles[i] ??= new Part(this, row.handles, i);
        delete row.written;
      }
      const isCovered = kept => claimed.has(kept.handles) ||
        drawn.some(row => row.top <= middle(kept) && middle(kept) < bottom(row));
      const start = this.indexAt(drawn[0].top);
      const end = this.indexAt(bottom(drawn.at(-1))) + 1;
      const between = [...this.rows.slice(start, end).filter(kept => !isCovered(kept)), ...rows].sort(byPlace);
      this.rows = this.rows.slice(0, start).concat(between, this.rows.slice(end));
    }

    // sample keeps the rows that are drawn. It reports whether they fill the box and look like real ones, and returns
    // their text.
    sample() {
      const drawn = this.drawn();
      this.align(drawn);
      this.merge(drawn);
      if (drawn.length === 0) return { complete: false, text: '' };
      this.screenTop = drawn[0].top;
      this.reached = drawn.at(-1);
      const end = this.box.offset() + this.drift + this.box.height();
      if (bottom(this.reached) < end - this.reached.height) this.dropUpTo(end);
      const hasPlaceholders = drawn.some((row, i) => !row.text || row.text === drawn[i - 2]?.text);
      const fills = bottom(this.reached) + this.reached.height >= end;
      return { complete: fills && !hasPlaceholders, text: drawn.map(row => row.text).join('\n') };
    }

    // dropUpTo forgets a last row, such as "Loading", whose place is in sight and empty.
    dropUpTo(end) {
      const last = this.rows.at(-1);
      if (last.top >= bottom(this.reached) - 1 && bottom(last) <= end + last.height) this.rows.pop();
    }

    // refresh is for after a step. If that has sorted, filtered or replaced the list, its rows are forgotten.
    refresh() {
      if (this.rows.length === 0) return;
      const drawn = this.drawn();
      const { same, differing } = this.align(drawn);
      const last = this.rows.at(-1);
      if (differing > Math.max(same, 1) || last.top - this.drift > this.box.extent() + this.box.height()) {
        Object.assign(this, { rows: [], drift: 0, reached: undefined });
      } else {
        this.merge(drawn);
      }
    }

    // asChildren returns the kept rows, amid those children of the holder that are no rows.
    asChildren() {
      const kinds = new Set(this.rows.map(row => row.kind));
      const elements = new Set(this.rows.map(row => row.element));
      const isRow = node => node instanceof Element && (elements.has(node) || kinds.has(kindOf(node)));
      const nodes = children(this.holder);
      const start = Math.max(nodes.findIndex(isRow), 0);
      return [...nodes.slice(0, start), ...this.rows, ...nodes.slice(start).filter(node => !isRow(node))];
    }
  }

  function byPlace(a, b) {
    return Math.abs(a.top - b.top) < 2 ? a.left - b.left : a.top - b.top;
  }

  // A Part is the handle of one element in a kept row.
  class Part {
    constructor(list, handles, index) {
      Object.assign(this, { list, handles, index });
    }

    // find returns the element. If its row is out of sight, it scrolls there first.
    find() {
      const { list } = this;
      list.refresh();
      const row = list.rows.find(kept => kept.handles === this.handles);
      if (!row) return undefined;
      const drawn = list.drawn().find(other => list.keptAt(other) === row);
      if (drawn) return hawk.write(drawn.element, children).handles[this.index];
      if (!list.box.moveTo?.(middle(row) - list.drift - list.box.height() / 2)) return undefined;
      throw new hawk.Unready('scrolled', 'its list does not draw it again');
    }
  }

  // keptRows returns, by holder, what stands in for its children.
  function keptRows() {
    const kept = new Map();
    for (const list of lists) {
      if (!list.box.element.isConnected) lists.delete(list);
      list.refresh();
      if (list.rows.length > 0 && list.findHolder()) kept.set(list.holder, list.asChildren());
    }
    return kept;
  }

  const isHolder = element => [...lists].some(list => list.holder === element);

  Object.assign(hawk, { survey, discover, keptRows, isHolder });
}
