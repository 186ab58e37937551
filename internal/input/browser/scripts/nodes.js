// This gives the other scripts of hawk's own world the tree as it is drawn, and the numbers by which hawk knows its
// elements. In that tree the content of an open shadow root stands in its host, and what is assigned to a slot stands
// in the slot.
hawk => {
  // The controls of a form hide its properties of the same names.
  const getter = (type, name) => {
    const get = Object.getOwnPropertyDescriptor(type.prototype, name).get;
    return node => get.call(node);
  };
  const childNodes = getter(Node, 'childNodes');
  const parentElement = getter(Node, 'parentElement');
  const shadowRoot = getter(Element, 'shadowRoot');
  const assignedSlot = getter(Element, 'assignedSlot');

  function children(element) {
    if (element instanceof HTMLTemplateElement) return [...element.content.childNodes];
    if (element instanceof HTMLSlotElement && element.assignedNodes().length > 0) return element.assignedNodes();
    const own = [...childNodes(element)];
    const root = shadowRoot(element);
    if (!root) return own;
    const unassigned = own.filter(node => !(node instanceof Element ? assignedSlot(node) : node.assignedSlot));
    return [...root.childNodes, ...unassigned];
  }

  function childElements(element) {
    return children(element).filter(node => node instanceof Element);
  }

  // lineage returns an element and its ancestors, innermost first.
  function lineage(element) {
    const line = [];
    for (let e = element; e; e = assignedSlot(e) ?? parentElement(e) ?? e.parentNode?.host) line.push(e);
    return line;
  }

  // subtree returns an element and its descendants, each before its children.
  function subtree(root) {
    const elements = [root];
    for (const element of elements) {
      for (const child of childElements(element)) elements.push(child);
    }
    return elements;
  }

  // describe names an element as a selector would, with some of its text.
  function describe(element) {
    const id = element.getAttribute('id');
    const classes = [...element.classList].slice(0, 2).map(name => '.' + name).join('');
    const text = element.textContent.trim().replace(/\s+/g, ' ').slice(0, 40);
    return element.localName + (id ? '#' + id : classes) + (text && ` (${JSON.stringify(text)})`);
  }

  // A handle is what a number stands for: an element, or a part of a row that rows.js keeps.
  const numbers = new WeakMap();
  let handles = new Map(); // those of the last snapshot, by number

  // number returns the number of each handle. New ones count up from next.
  function number(list, next) {
    handles = new Map();
    return list.map(handle => {
      if (!numbers.has(handle)) numbers.set(handle, next++);
      handles.set(numbers.get(handle), handle);
      return numbers.get(handle);
    });
  }

  // An Unready is thrown when a step cannot be done yet. It becomes an Unready of step.go.
  class Unready extends Error {
    static { this.prototype.name = 'Unready'; }
    constructor(kind, reason) {
      super(`${kind}: ${reason}`);
      this.kind = kind;
    }
  }

  // elementOf returns the element with a number, if the page still has it.
  function elementOf(n) {
    const handle = handles.get(n);
    const element = handle instanceof Element ? handle : handle?.find();
    return element?.isConnected ? element : undefined;
  }

  // rectsOf returns the boxes of an element that have an area, or those of its content if it has none itself.
  function rectsOf(element) {
    if (getComputedStyle(element).display === 'contents') {
      const range = new Range();
      return children(element).flatMap(node => {
        if (node instanceof Element) return rectsOf(node);
        range.selectNode(node);
        return [...range.getClientRects()];
      });
    }
    if (!element.checkVisibility({ visibilityProperty: true })) return [];
    const own = [...element.getClientRects()].filter(rect => rect.width > 0 && rect.height > 0);
    return own.length > 0 || !shadowRoot(element) ? own : childElements(element).flatMap(rectsOf);
  }

  function isVisible(element) {
    return rectsOf(element).length > 0;
  }

  // pick returns the first of the numbered elements that counts as visible.
  function pick(targets, counts = isVisible) {
    let present = false;
    for (const n of targets) {
      const element = elementOf(n);
      if (element && counts(element)) return element;
      present ||= !!element;
    }
    throw new Unready('hidden', present ? 'it is hidden' : 'it is no longer on the page');
  }

  // nextFrame resolves once the page has been drawn again, and its observers have been told.
  async function nextFrame() {
    await new Promise(resolve => {
      requestAnimationFrame(resolve);
      setTimeout(resolve, window === top ? 1000 : 100);
    });
    await new Promise(resolve => setTimeout(resolve));
  }

  Object.assign(hawk, {
    getter, children, childElements, lineage, subtree, describe, number, Unready, rectsOf, isVisible, pick, nextFrame,
    element: targets => targets ? pick(targets, () => true) : document,
  });
}
