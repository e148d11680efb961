// Keeps what happens until the command asks. A page that is being left can no longer reach the command,
// so it puts its notes in localStorage, and the next page of its origin takes them out.
import type { News, Note } from '../../shared/probe.js';
import { attempt, getItem, parse, removeItem, setItem, stringify, uniqueId } from './natives.js';

const HANDOVER_PREFIX = 'sitehooks:notes:';

export class Notebook {
  step = 0;
  isLeaving = false;
  private notes: Note[] = [];
  private handovers = 0;

  constructor() {
    this.takeOver();
  }

  /** Gives the note, which may be changed for as long as `batch` stays the same. */
  add<Given extends News>(news: Given): Given {
    const note = { ...news, step: this.step };
    this.notes.push(note);
    if (this.isLeaving) this.handOver();
    return note;
  }

  /** Changes whenever the notes have been taken. */
  get batch(): object {
    return this.notes;
  }

  take(): Note[] {
    this.takeOver();
    const taken = this.notes;
    this.notes = [];
    return taken;
  }

  leave(): void {
    this.isLeaving = true;
    this.handOver();
  }

  private handOver(): void {
    if (!this.notes.length) return;
    const key = `${HANDOVER_PREFIX}${uniqueId}:${String(this.handovers++).padStart(6, '0')}`;
    attempt(() => setItem.call(localStorage, key, stringify(this.notes)));
    this.notes = [];
  }

  private takeOver(): void {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    for (const key of keys.filter((each) => each.startsWith(HANDOVER_PREFIX)).sort()) {
      this.notes.push(...parse(getItem.call(localStorage, key) ?? '[]'));
      removeItem.call(localStorage, key);
    }
  }
}
