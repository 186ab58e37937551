// This fills the fields of a form. Text is typed by keyboard.go, once fill has selected what it replaces.
hawk => {
  const { Unready, isVisible } = hawk;
  const fields = 'input:not([type=hidden]), select, textarea, [contenteditable]:not([contenteditable=false])';
  const collapse = text => (text ?? '').trim().replace(/\s+/g, ' ').toLowerCase();

  const isCheckable = field => field.type === 'checkbox' || field.type === 'radio';

  // fieldOf returns the field that an element is, labels or holds, as a web component does.
  function fieldOf(element) {
    if (element.matches(fields) || element.isContentEditable) return element;
    if (element.control) return element.control;
    const inner = hawk.subtree(element).filter(e => e.matches(fields) && isUsable(e));
    return inner.every(e => e === inner[0] || isCheckable(e) && e.name === inner[0].name) ? inner[0] : undefined;
  }

  // Pages hide these kinds of field, and draw their own.
  function isUsable(field) {
    return isVisible(field) || field.type === 'file' || isCheckable(field) && [...field.labels].some(isVisible);
  }

  function pickField(targets) {
    const element = hawk.pick(targets, e => isVisible(e) || e.matches(fields) && isUsable(e));
    const field = fieldOf(element);
    if (!field || /^(button|image|reset|submit)$/.test(field.type)) {
      throw new Unready('wrong', `${hawk.describe(element)} is no field; to choose from a list of the page's own ` +
        'making, click it and then the choice');
    }
    hawk.checkEnabled(field);
    if (field.readOnly && !isCheckable(field)) throw new Unready('blocked', 'it is read-only');
    return field;
  }

  function announce(field) {
    field.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    field.dispatchEvent(new Event('change', { bubbles: true }));
  }

  function labelsOf(choice) {
    if (choice instanceof HTMLOptionElement) return [choice.label, choice.textContent];
    return [choice.getAttribute('aria-label'), ...[...choice.labels].map(label => label.textContent)];
  }

  // find returns the first choice whose value is text, or else the first whose label is.
  function find(choices, text) {
    const choice = choices.find(c => c.value === text) ??
      choices.find(c => text.trim() && labelsOf(c).some(label => collapse(label) === collapse(text)));
    if (choice?.matches(':disabled')) throw new Unready('blocked', `the choice ${JSON.stringify(text)} is disabled`);
    return choice;
  }

  function noChoice(choices, text) {
    const names = choices.map(c => JSON.stringify((labelsOf(c).find(Boolean) ?? c.value).trim().slice(0, 40)));
    const listed = [...names.slice(0, 8), ...names.length > 8 ? ['...'] : []].join(', ');
    throw new Unready('blocked', `it has no choice ${JSON.stringify(text)} (the choices are ${listed})`);
  }

  function select(field, values) {
    const options = [...field.options];
    const chosen = values.map(text => find(options, text) ?? noChoice(options, text));
    field.focus();
    field.selectedIndex = -1;
    for (const option of chosen) option.selected = true;
    announce(field);
  }

  // check makes the boxes or buttons with the field's name say the values. A word such as "yes" is for the field alone.
  function check(field, values) {
    const isTwin = e => e.type === field.type && e.name === field.name && e.form === field.form;
    const group = field.name ? [...field.getRootNode().querySelectorAll('input')].filter(isTwin) : [field];
    const word = values.length === 1 && !find(group, values[0]) ? collapse(values[0]) : undefined;
    const isYes = ['1', 'true', 'on', 'yes'].includes(word);
    if (isYes || field.type === 'checkbox' && ['', '0', 'false', 'off', 'no'].includes(word)) {
      if (field.checked !== isYes) field.click();
      return;
    }
    const chosen = values.map(text => find(group, text) ?? noChoice(group, text));
    for (const box of group) {
      if (box.checked !== chosen.includes(box) && (box.type === 'checkbox' || !box.checked)) box.click();
    }
  }

  function attach(field, files) {
    const transfer = new DataTransfer();
    for (const { name, type, content } of files) {
      transfer.items.add(new File([Uint8Array.from(atob(content), c => c.charCodeAt(0))], name, { type }));
    }
    field.files = transfer.files;
    announce(field);
  }

  // assign is for the fields that take no typing, such as dates.
  function assign(field, text) {
    const old = field.value;
    field.value = text;
    if (field.value !== text.toLowerCase() && field.value !== text) {
      field.value = old;
      throw new Unready('wrong', `a field of type ${field.type} cannot hold ${JSON.stringify(text)}`);
    }
    field.focus();
    announce(field);
  }

  let typing; // the field whose text is selected

  function selectText(field) {
    field.focus();
    if (field.select) field.select();
    else getSelection().selectAllChildren(field);
    const focused = field.getRootNode().activeElement;
    if (!focused?.contains(field) || !field.isContentEditable && focused !== field) {
      throw new Unready('blocked', 'it does not take the focus');
    }
    typing = field;
  }

  // inspect says what a field is for, and whose page it is in.
  function inspect(targets) {
    const field = pickField(targets);
    return { password: field.type === 'password' || /password/.test(field.autocomplete), url: siteURL() };
  }

  // siteURL is the document's address. A frame that a script has filled belongs to the site of that script.
  function siteURL() {
    return location.protocol.startsWith('http') ? location.href : origin;
  }

  // fill reports whether the text is still to be typed.
  function fill(targets, values, files) {
    const field = pickField(targets);
    if ((field.type === 'file') !== (files.length > 0) && (files.length > 0 || values.join(''))) {
      throw new Unready('wrong', files.length > 0 ? 'it takes no file' : 'it takes a file; give upload(path)');
    }
    if (values.length + files.length > 1 && !field.multiple && field.type !== 'checkbox') {
      throw new Unready('wrong', 'it takes one value, and not a list');
    }
    const text = values.join();
    if (field.type === 'number' && Number.isNaN(Number(text))) {
      throw new Unready('wrong', `a field of type number cannot hold ${JSON.stringify(text)}`);
    }
    typing = undefined;
    field.scrollIntoView({ block: 'nearest', behavior: 'instant' });
    if (field.type === 'file') attach(field, files);
    else if (field instanceof HTMLSelectElement) select(field, values);
    else if (isCheckable(field)) check(field, values);
    else if (/^(color|date|datetime-local|month|range|time|week)$/.test(field.type)) assign(field, text);
    else selectText(field);
    return !!typing;
  }

  // typed sends the change event. The browser sends its own only when the field loses the focus.
  function typed() {
    const field = typing;
    if (!field || field.isContentEditable) return;
    const { value } = field;
    field.dispatchEvent(new Event('change', { bubbles: true }));
    const dropEcho = event => event.isTrusted && field.value === value && event.stopImmediatePropagation();
    field.addEventListener('change', dropEcho, { capture: true, once: true });
  }

  Object.assign(hawk, { inspect, siteURL, fill, typed });
}
