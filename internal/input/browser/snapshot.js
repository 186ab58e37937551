// This function writes the document as HTML, and stops soon after limit characters.
//
// It is the browser's own serialisation, with these differences. The content of an open shadow root stands in its host,
// and what is assigned to a slot stands in the slot. No text can end its script or comment early. And only the name
// says whether an element is void or holds raw text, which is how parse.Literal reads it.
limit => {
  const voids = new Set(('area base basefont bgsound br col embed frame hr img input keygen link meta param source ' +
    'track wbr').split(' '));
  const raws = new Set('script style xmp iframe noembed noframes plaintext'.split(' '));
  const references = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\xa0': '&nbsp;', '\r': '&#13;' };
  const escape = (text, special) => text.replace(special, c => references[c]);

  // The controls of a form hide its properties of the same names.
  const getter = (type, name) => {
    const get = Object.getOwnPropertyDescriptor(type.prototype, name).get;
    return node => get.call(node);
  };
  const childNodes = getter(Node, 'childNodes');
  const attributes = getter(Element, 'attributes');
  const localName = getter(Element, 'localName');
  const prefix = getter(Element, 'prefix');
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

  let markup = document.compatMode === 'BackCompat' ? '' : '<!DOCTYPE html>';
  // Scripts can nest elements deeper than calls can go. So this is a stack of the nodes and end tags still to write.
  const pending = [document.documentElement ?? '<html></html>'];

  function writeElement(element) {
    const name = (prefix(element) ? prefix(element) + ':' : '') + localName(element);
    markup += '<' + name;
    for (const attribute of attributes(element)) {
      markup += ` ${attribute.name}="${escape(attribute.value, /[&<>"\xa0\r]/g)}"`;
    }
    markup += '>';
    if (voids.has(name)) return;
    pending.push(`</${name}>`);
    if (raws.has(name)) {
      const text = children(element).map(node => node instanceof Text ? node.data : '').join('');
      markup += text.replace(new RegExp(`</(?=${name})`, 'gi'), '<\\/');
    } else if (name !== 'noscript') { // To a browser that runs scripts, its content is markup that was left unparsed.
      for (const child of children(element).reverse()) pending.push(child);
    }
  }

  while (pending.length > 0 && markup.length <= limit) {
    const node = pending.pop();
    if (typeof node === 'string') {
      markup += node;
    } else if (node instanceof Element) {
      writeElement(node);
    } else if (node instanceof Text) {
      markup += escape(node.data, /[&<>\xa0\r]/g);
    } else if (node instanceof Comment) {
      markup += `<!--${node.data.replaceAll('-->', '--&gt;')}-->`;
    }
  }
  return { markup, url: location.href, encoding: document.characterSet };
}
