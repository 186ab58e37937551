// This writes the document as HTML.
//
// It is the browser's own serialisation, with these differences. It is of the tree as nodes.js and rows.js give it.
// No text can end its script or comment early. And only the name says whether an element is void or holds raw text,
// which is how parse.Literal reads it.
hawk => {
  const voids = new Set(('area base basefont bgsound br col embed frame hr img input keygen link meta param source ' +
    'track wbr').split(' '));
  const raws = new Set('script style xmp iframe noembed noframes plaintext'.split(' '));
  const references = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\xa0': '&nbsp;', '\r': '&#13;' };
  const escape = (text, special) => text.replace(special, c => references[c]);

  const attributes = hawk.getter(Element, 'attributes');
  const localName = hawk.getter(Element, 'localName');
  const prefix = hawk.getter(Element, 'prefix');

  // write returns the markup of root, and a handle for each start tag in it. It stops soon after limit characters.
  // In place of a node, children may give a result of write.
  function write(root, children, limit = Infinity) {
    let markup = '';
    const handles = [];
    // Scripts can nest elements deeper than calls can go. So this is a stack of the nodes and end tags still to write.
    const pending = [root];

    function writeElement(element) {
      const name = (prefix(element) ? prefix(element) + ':' : '') + localName(element);
      handles.push(element);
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
      } else if (!(node instanceof Node)) {
        markup += node.markup;
        for (const handle of node.handles) handles.push(handle);
      }
    }
    return { markup, handles };
  }

  // snapshot returns a Snapshot of frame.go. Unless nextNumber is 0, it numbers the elements.
  function snapshot(limit, nextNumber) {
    const kept = hawk.keptRows?.();
    const children = kept?.size ? element => kept.get(element) ?? hawk.children(element) : hawk.children;
    const { markup, handles } = write(document.documentElement ?? document.createElement('html'), children, limit);
    return {
      markup: (document.compatMode === 'BackCompat' ? '' : '<!DOCTYPE html>') + markup,
      nodes: nextNumber ? hawk.number(handles, nextNumber) : [],
      url: location.href,
      base: document.baseURI,
      encoding: document.characterSet,
    };
  }

  Object.assign(hawk, { write, snapshot });
}
