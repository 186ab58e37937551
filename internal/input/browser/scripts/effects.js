// This follows what a step may set going besides requests and timers, so that the step can end as soon as all is done.
hawk => {
  const { now, patience, wrap } = hawk;

  // Work that the browser does on another thread counts until it ends, but for no longer than a timer would.
  const tasks = new Set();
  function startTask() {
    const task = { until: now() + patience };
    tasks.add(task);
    return () => tasks.delete(task);
  }
  hawk.busyChecks.push(() => {
    for (const task of tasks) {
      if (task.until < now()) tasks.delete(task);
    }
    return tasks.size > 0;
  });

  const promising = [
    [Response.prototype, 'arrayBuffer blob bytes formData json text'],
    [Blob.prototype, 'arrayBuffer bytes text'],
    [ReadableStream.prototype, 'pipeTo'],
    [ReadableStreamDefaultReader.prototype, 'read'],
    [window.LockManager?.prototype, 'request'],
    [window.SubtleCrypto?.prototype, 'decrypt deriveBits deriveKey digest encrypt generateKey importKey sign verify'],
    [window.CacheStorage?.prototype, 'match open'],
    [window.Cache?.prototype, 'match put'],
    [window.Scheduler?.prototype, 'postTask'],
    [WebAssembly, 'compile compileStreaming instantiate instantiateStreaming'],
    [window, 'createImageBitmap fetch'],
  ];
  for (const [owner, names] of promising) {
    for (const name of names.split(' ').filter(name => owner?.[name])) {
      wrap(owner, name, (method, target, args) => method.apply(target, args).finally(startTask()));
    }
  }
  wrap(IDBDatabase.prototype, 'transaction', (method, database, args) => {
    const transaction = method.apply(database, args);
    const end = startTask();
    transaction.addEventListener('complete', end);
    transaction.addEventListener('abort', end);
    return transaction;
  });
  const loading = [[XMLHttpRequest, 'send'], [FileReader, 'readAsArrayBuffer readAsDataURL readAsText']];
  for (const [type, names] of loading) {
    for (const name of names.split(' ')) {
      wrap(type.prototype, name, (method, loader, args) => {
        method.apply(loader, args);
        if (loader.readyState !== loader.DONE) loader.addEventListener('loadend', startTask(), { once: true });
      });
    }
  }

  // A page that waits for a frame or for idle time may have more to show.
  const queues = ['AnimationFrame', 'IdleCallback'].map(name => {
    const waiting = new Set();
    wrap(window, 'request' + name, (request, _, [callback, options]) => {
      const id = request(time => {
        waiting.delete(id);
        callback(time);
      }, options);
      waiting.add(id);
      return id;
    });
    wrap(window, 'cancel' + name, (cancel, _, [id]) => {
      waiting.delete(id);
      cancel(id);
    });
    return waiting;
  });
  hawk.wantsFrame = () => queues.some(waiting => waiting.size > 0);
  wrap(IntersectionObserver.prototype, 'observe', (observe, observer, args) => {
    observe.apply(observer, args);
    requestAnimationFrame(() => {}); // It reports after the next frame.
  });

  // React draws a large tree in slices, each of which posts a message to start the next, and shows only the last.
  const sliceGap = 50;
  let lastSlice = -Infinity;
  wrap(MessagePort.prototype, 'postMessage', (post, port, args) => {
    if (window.event?.type === 'message' && now() < hawk.times().lastProgress + patience) lastSlice = now();
    post.apply(port, args);
  });
  hawk.busyChecks.push(() => now() < lastSlice + sliceGap);

  // A page may change its content when an animation ends. Those that only tint a button under the pointer lead nowhere.
  function endsSoon(animation) {
    if (animation.playState !== 'running' || /color|shadow|outline/.test(animation.transitionProperty)) return false;
    const left = animation.effect?.getComputedTiming().endTime - animation.currentTime;
    return now() + left <= hawk.times().lastStep + patience;
  }
  const hasStepped = () => hawk.times().lastStep < Infinity;
  hawk.busyChecks.push(() => hasStepped() && hawk.liveRoots().some(root => root.getAnimations().some(endsSoon)));

  // A script animates by changing a style in each frame. That counts if it began after the step did.
  const pause = 250;
  const motions = new WeakMap(); // by element
  function isNewMotion({ target, attributeName }) {
    if (attributeName !== 'style') return false;
    const last = motions.get(target);
    const since = last && now() - last.latest < pause ? last.since : now();
    motions.set(target, { since, latest: now() });
    const { lastStep } = hawk.times();
    return since >= lastStep && now() < lastStep + patience;
  }
  hawk.mutationListeners.push(mutations => mutations.filter(isNewMotion).length > 0);
}
