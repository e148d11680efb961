// Follows the page's work that the command cannot see: reading a body, the database, idle time, and workers and sockets.
import { intercept, realTimeout } from './natives.js';

/** A message need not get a reply. */
const REPLY_LIMIT_MS = 1500;

export interface Work {
  isUnfinished(): boolean;
  /** Waits until each worker or socket that was sent a message has sent one back. */
  replies(): Promise<unknown>;
}

function watchReplies(): Work['replies'] {
  const awaited = new Map<EventTarget, Promise<unknown>>();
  /** These have once left a message unanswered, and are not waited for again. */
  const silent = new WeakSet<EventTarget>();

  function expectReply(other: EventTarget): void {
    if (awaited.has(other) || silent.has(other)) return;
    const reply = new Promise((resolve) => {
      other.addEventListener('message', resolve, { once: true });
      realTimeout(resolve, REPLY_LIMIT_MS);
    });
    awaited.set(other, reply);
    reply.then((message) => {
      awaited.delete(other);
      if (!message) silent.add(other);
    });
  }

  for (const [owner, method] of [
    [Worker.prototype, 'postMessage'],
    [WebSocket.prototype, 'send'],
  ] as const)
    intercept(owner, method, (args, real, self) => {
      expectReply(self as EventTarget);
      return real(...args);
    });
  return () => Promise.all(awaited.values());
}

export function watchWork(): Work {
  let unfinished = 0;
  for (const owner of [Response.prototype, Blob.prototype])
    for (const method of ['json', 'text', 'blob', 'arrayBuffer', 'formData'].filter((each) => each in owner))
      intercept(owner, method, (args, real) => {
        unfinished++;
        return (real(...args) as Promise<unknown>).finally(() => realTimeout(() => unfinished--));
      });

  function waitForEnd(work: EventTarget, ...endings: string[]): EventTarget {
    unfinished++;
    for (const type of endings) work.addEventListener(type, () => realTimeout(() => unfinished--));
    return work;
  }
  intercept(IDBFactory.prototype, 'open', (args, real) => waitForEnd(real(...args) as EventTarget, 'success', 'error'));
  intercept(IDBDatabase.prototype, 'transaction', (args, real) =>
    waitForEnd(real(...args) as EventTarget, 'complete', 'abort'),
  );

  const idleWork = new Set<unknown>();
  intercept(window, 'requestIdleCallback', ([work, options], real) => {
    const id = real(
      (deadline: IdleDeadline) => idleWork.delete(id) && (work as IdleRequestCallback)(deadline),
      options,
    );
    idleWork.add(id);
    return id;
  });
  intercept(window, 'cancelIdleCallback', ([id], real) => idleWork.delete(id) && real(id));

  return { isUnfinished: () => idleWork.size > 0 || unfinished > 0, replies: watchReplies() };
}
