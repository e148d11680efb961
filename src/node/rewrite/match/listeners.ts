// Names a listener by what it listens to and what it mentions, so that no name depends on its place or on a build.
import { asPath, isListenerName, splitName } from '../../../shared/names.js';
import { isAmong, withoutGenerated, withoutHash } from '../generated.js';
import type { Definition, ListenerTraits } from '../scan/types.js';
import { choose } from './choice.js';
import { groupBy } from './group-by.js';
import type { Candidate, Lookup } from './script.js';

const WITH_WORD = /^(.*) > (.+)$/s;
const LACKING = 'no ';
/** A variable such as `t`, or a module's number, as opposed to a part of a selector. */
const MINIFIED_NAME = /(^|[ .({])([\w$]{1,2}|\d+(?=\.))($|[.,(){}])/;

/** `init.click@#save` as `init.click` and `#save`. */
function halvesOf(name: string): [head: string, subject: string] {
  const at = name.search(/\w@/) + 1;
  return [name.slice(0, at), name.slice(at + 1)];
}

const eventOf = (head: string): string => head.slice(head.lastIndexOf('.') + 1);
const traitsOf = ({ definition }: Candidate): ListenerTraits => definition.listener as ListenerTraits;
const isListener = ({ definition }: Candidate): boolean => !!definition.listener && isListenerName(definition.name);

/** Each way to write its event and subject, as a path has them. */
function spellingsOf(candidate: Candidate): string[] {
  const { subject, heldSubject = subject } = traitsOf(candidate);
  const event = eventOf(halvesOf(candidate.definition.name)[0]);
  return [...new Set([subject, heldSubject])].map((each) => asPath(`${event}@${each}`));
}

/** Nothing but their place tells these apart, so they share a name and its hooks. */
function areAlike(candidates: Candidate[]): boolean {
  const [first] = candidates as [Candidate];
  const isInSameCode = ({ script }: Candidate): boolean =>
    script === first.script || !!(script.inlineAt && first.script.inlineAt);
  return candidates.every((each) => isInSameCode(each) && traitsOf(each).fingerprint === traitsOf(first).fingerprint);
}

/** Chooses as for any other name, as if each of them were written under the one that was asked for. */
function chooseAmong(candidates: Candidate[], path: string): Lookup {
  const [, subject] = halvesOf(path);
  const asAsked = ({ script, definition }: Candidate): Candidate => {
    const [name, localName] = [definition.name, definition.localName].map((each) => `${halvesOf(each)[0]}@${subject}`);
    return { script, definition: { ...definition, name, path: name, localName } as Definition };
  };
  const real = new Map(candidates.map((each) => [asAsked(each), each]));
  const { found, tie } = choose([...real.keys()], path);
  const chosen = (tie ?? found).map((each) => real.get(each) as Candidate);
  return tie && !areAlike(chosen) ? { found: [], tie: chosen } : { found: chosen };
}

/** The listeners that have one event and subject. */
class Namesakes {
  private byWord: Map<string, Candidate[]> | undefined;

  constructor(readonly all: Candidate[]) {}

  mentioning(word: string): Candidate[] {
    this.byWord ??= groupBy(this.all, (each) => [...traitsOf(each).words, traitsOf(each).fingerprint]);
    return this.byWord.get(word) ?? [];
  }

  /** Those that a name which ends in this word means. */
  meantBy(word: string): Candidate[] {
    if (this.mentioning(word).length || !word.startsWith(LACKING)) return this.mentioning(word);
    const having = new Set(this.mentioning(word.slice(LACKING.length)));
    return having.size ? this.all.filter((each) => !having.has(each)) : [];
  }

  /** A word that none of its rivals has, or else one that only it lacks. */
  wordFor(
    candidate: Candidate,
    isRival: (other: Candidate) => boolean,
    isUsable: (word: string) => boolean,
  ): string | undefined {
    const { words } = traitsOf(candidate);
    const own = words.find((word) => isUsable(word) && !this.mentioning(word).some(isRival));
    const rival = own ? undefined : this.all.find(isRival);
    const isOnlyLackedHere = (word: string): boolean =>
      isUsable(word) && !words.includes(word) && !this.meantBy(LACKING + word).some(isRival);
    const lacked = rival && traitsOf(rival).words.find(isOnlyLackedHere);
    return own ?? (lacked && LACKING + lacked);
  }
}

export class Listeners {
  private readonly bySpelling: Map<string, Namesakes>;
  private readonly lookups = new Map<string, Lookup>();

  constructor(candidates: Candidate[]) {
    const groups = groupBy(candidates.filter(isListener), spellingsOf);
    this.bySpelling = new Map(Array.from(groups, ([spelling, all]) => [spelling, new Namesakes(all)]));
  }

  find(name: string): Lookup {
    if (!this.lookups.has(name)) this.lookups.set(name, this.lookUp(name));
    return this.lookups.get(name) as Lookup;
  }

  /** A selector may have ` > ` too, so a name is read both with a word at its end and without. */
  private lookUp(name: string): Lookup {
    const { path, file, ordinal } = splitName(name);
    if (ordinal) return { found: [] };
    const [head, subject] = halvesOf(path);
    const spelling = `${eventOf(head)}@${subject}`;
    const [, start = '', word = ''] = WITH_WORD.exec(spelling) ?? [];
    const candidates = [
      ...(this.bySpelling.get(spelling)?.all ?? []),
      ...(this.bySpelling.get(start)?.meantBy(word.replaceAll('\u2024', '.')) ?? []),
    ];
    return chooseAmong(
      file ? candidates.filter(({ script }) => isAmong(script.files, file.replace(/^\.?\//, ''))) : candidates,
      path,
    );
  }

  /** The names that it could have, the plainest first. Some may mean other listeners too. */
  *namesFor(candidate: Candidate): Iterable<string> {
    if (!isListener(candidate)) return;
    const { script, definition } = candidate;
    const { subject, heldSubject = subject, fingerprint } = traitsOf(candidate);
    const isSteady = (text: string): boolean => !(script.isMinified && MINIFIED_NAME.test(text));
    const [head] = halvesOf(definition.name);
    const start = isSteady(head) && withoutGenerated(head) === head ? head : eventOf(head);
    const listenedTo = isSteady(subject) ? subject : heldSubject;
    const name = `${start}@${listenedTo}`;
    yield name;
    // The scan has already told it from its neighbours, by a function that only it calls.
    if (definition.name.startsWith(`${name} > `) && isSteady(definition.name.slice(name.length))) yield definition.name;

    const namesakes = this.bySpelling.get(asPath(`${eventOf(head)}@${listenedTo}`)) as Namesakes;
    const isRival = (other: Candidate): boolean =>
      traitsOf(other).fingerprint !== fingerprint && `.${halvesOf(other.definition.name)[0]}`.endsWith(`.${start}`);
    const inSite = namesakes.wordFor(candidate, isRival, isSteady);
    if (inSite) yield `${name} > ${inSite}`;
    const inFile = `${withoutHash(script.files[0] as string)}#${name}`;
    yield inFile;
    const inScript = namesakes.wordFor(candidate, (other) => other.script === script && isRival(other), isSteady);
    if (inScript) yield `${inFile} > ${inScript}`;
    yield `${name} > ${fingerprint}`;
    yield `${inFile} > ${fingerprint}`;
  }
}
