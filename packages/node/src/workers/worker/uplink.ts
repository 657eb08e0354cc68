// A worker's way to its parent. Nothing here keeps the worker alive.
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { type DownMessage, envelop, isOurs, type UpMessage, VERSION } from '../wire/messages.js';
import { collectingThread, openMailbox, post } from '../wire/thread-post.js';

export interface Uplink {
  /** Whether messages can still be sent. */
  isOpen(): boolean;
  /** Whether some that were sent are still waiting in this process. */
  isWriting(): boolean;
  /** Whether what is sent at exit may be lost, while the parent lives to read a file. */
  canUseFile(): boolean;
  /** Never throws. */
  send(message: UpMessage): void;
  /** Takes in the replies that can be had without the event loop. */
  poll(): void;
  close(): void;
}

/** Linux's PF_EXITING. */
const EXITING_FLAG: number = 4;

type Receiver = (message: DownMessage) => void;

function filtered(receive: Receiver): (message: unknown) => void {
  return (message: unknown): void => {
    if (isOurs(message) && Object(message).version === VERSION) receive(message as DownMessage);
  };
}

function threadUplink(session: string, receive: Receiver): Uplink {
  const collector = collectingThread();
  // Replies first, so that an acknowledgement is seen before the goodbye that followed it.
  const replies = openMailbox(`session:${session}`, filtered(receive));
  const calls = openMailbox(`reporters:${collector}`, (message: unknown): void => {
    replies.drain();
    filtered(receive)(message);
  });
  return {
    isOpen: (): boolean => true,
    isWriting: (): boolean => false,
    canUseFile: (): boolean => false,
    send: (message: UpMessage): void => post(`collector:${collector}`, message),
    poll(): void {
      replies.drain();
      calls.drain();
    },
    close(): void {
      replies.close();
      calls.close();
    },
  };
}

/** A dying parent's channel closes a moment before its children's `ppid` changes. Linux can tell in between. */
function isEnding(pid: number): boolean {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const flags = status.slice(status.lastIndexOf(') ') + 2).split(' ')[6];
    return (Number(flags) & EXITING_FLAG) !== 0;
  } catch {
    return false;
  }
}

function processUplink(receive: Receiver, onWritten: () => void): Uplink {
  const parent = process.ppid;
  const listener = filtered(receive);
  let writing = 0;
  // With a callback, a failed write raises no 'error' event.
  const written = (): void => {
    if (--writing === 0) onWritten();
  };
  // Unlike a listener for 'message' or 'disconnect', this one does not hold the process open.
  process.on('internalMessage', listener);
  return {
    isOpen: (): boolean => process.connected,
    isWriting: (): boolean => writing > 0,
    canUseFile: (): boolean => !isEnding(parent) && process.ppid === parent,
    send(message: UpMessage): void {
      if (!process.connected) return;
      writing++;
      process.send?.(envelop(message), written);
    },
    poll(): void {},
    close: (): void => void process.off('internalMessage', listener),
  };
}

export function hasParent(): boolean {
  return !isMainThread || process.send !== undefined;
}

export function openUplink(session: string, receive: Receiver, onWritten: () => void): Uplink {
  return isMainThread ? processUplink(receive, onWritten) : threadUplink(session, receive);
}
