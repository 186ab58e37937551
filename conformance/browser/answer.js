// This answers a request. It hands the page under test to DOMParser, which runs no script and loads nothing.
request => {
  const doc = new DOMParser().parseFromString(request.text, request.xml ? "application/xml" : "text/html");
  const elements = [...doc.querySelectorAll("*")];
  const index = new Map(elements.map((element, i) => [element, i]));

  function find({selector, call, element}) {
    switch (call) {
      case "document": return [...doc.querySelectorAll(selector)];
      case "select": return [...elements[element].querySelectorAll(selector)];
      case "closest": return [elements[element].closest(selector)].filter(found => found);
    }
  }

  function answer(query) {
    try {
      return {elements: find(query).map(element => index.get(element))};
    } catch {
      return {refused: true};
    }
  }

  return {markup: doc.documentElement.outerHTML, results: request.queries.map(answer)};
}
