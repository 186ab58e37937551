// This runs a program's script among the page's own, and returns its result as JSON. Unless this is the document, it
// is the element that the script was given.
async function (script, data) {
  const arg = this === document ? JSON.parse(data) : this;
  const AsyncFunction = (async () => {}).constructor;
  let run;
  try {
    run = new AsyncFunction('arg', `return (${script}\n)`);
  } catch {
    // It is no expression. Statements give the value of the last, as in the browser's console.
    run = new Function('arg', `return eval(${JSON.stringify(script)})`);
  }
  let result = await run(arg);
  if (typeof result === 'function') result = await result(arg);
  return JSON.stringify(result) ?? 'null';
}
