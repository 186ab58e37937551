// This keeps in the tab what a step would open in a new window.
hawk => {
  const { setTimeout } = window;

  function opensWindow(target) {
    if (['', '_self', '_parent', '_top'].includes(target.toLowerCase())) return false;
    const name = CSS.escape(target);
    return !document.querySelector(`iframe[name="${name}"], frame[name="${name}"]`) && target !== window.name;
  }

  // retarget changes a link or a form only for as long as the browser takes to follow it.
  function retarget(element, attribute = 'target') {
    const own = element.getAttribute(attribute);
    const target = own ?? document.querySelector('base[target]')?.target ?? '';
    if (!navigator.userActivation.isActive || !opensWindow(target)) return;
    element.setAttribute(attribute, '_top');
    setTimeout(() => own === null ? element.removeAttribute(attribute) : element.setAttribute(attribute, own));
  }

  const isLink = node => node instanceof Element && node.matches('a, area');
  addEventListener('click', event => event.composedPath().filter(isLink).forEach(link => retarget(link)), true);
  addEventListener('submit', event => {
    retarget(event.target);
    if (event.submitter) retarget(event.submitter, 'formtarget');
  }, true);

  // These two send no event to the window: a link need not be in the document, and submit() has none.
  hawk.wrap(HTMLElement.prototype, 'click', (click, element) => {
    if (isLink(element) && !element.isConnected) retarget(element);
    click.call(element);
  });
  hawk.wrap(HTMLFormElement.prototype, 'submit', (submit, form) => {
    retarget(form);
    submit.call(form);
  });

  hawk.wrap(window, 'open', (open, _, args) => {
    const [url, target] = args;
    if (!navigator.userActivation.isActive || !opensWindow(String(target || '_blank'))) return open(...args);
    // A script may open a blank window first, and give it an address later.
    return !url || url === 'about:blank' ? top : open(url, '_top');
  });
}
