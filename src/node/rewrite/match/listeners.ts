// Names a listener by what it listens to and what it mentions, so that no name depends on its place or on a build.
import { asPath, splitName } from '../../../shared/names.js';
import { isAmong, withoutGenerated, withoutHash } from '../generated.js';
import type { Definition, ListenerTraits } from '../scan/types.js';
import { choose } from './choice.js';
import { groupBy } from './group-by.js';
import type { Candidate, Lookup } from './script.js';

const WITH_WORD = /^(.*) > (.+)$/s;
const LACKING = 'no ';
const WITHIN = 'in ';
/** A variable such as `t`, or a module's number, as opposed to a part of a selector. */
const MINIFIED_NAME = /(^|[ .({])([\w$]{1,2}|\d+(?=\.))($|[.,(){}])/;

/** `init.click@#save` as `init.click` and `#save`. */
function halvesOf(name: string): [head: string, subject: string] {
  const at = name.search(/\w@/) + 1;
  return [name.slice(0, at), name.slice(at + 1)];
}

const eventOf = (head: string): string => head.slice(head.lastIndexOf('.') + 1);
const traitsOf = ({ definition }: Candidate): ListenerTraits => definition.listener as ListenerTraits;
const isListener = ({ definition }: Candidate): boolean => !!definition.listener && !definition.accessor;

/** Its event, after the names of the functions around it. */
function headOf(candidate: Candidate): string {
  const { name, localName } = candidate.definition;
  return name.slice(0, name.length - localName.length) + traitsOf(candidate).event;
}

/** Each way to write its event and subject, as a path has them. */
function spellingsOf(candidate: Candidate): string[] {
  const { event, subject, heldSubject = subject } = traitsOf(candidate);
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
  const asAsked = (each: Candidate): Candidate => {
    const [name, localName] = [headOf(each), traitsOf(each).event].map((head) => `${head}@${subject}`);
    return { ...each, definition: { ...each.definition, name, path: name, localName, variable: 0 } as Definition };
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
    this.byWord ??= groupBy(this.all, (each) => {
      const { words, setting, fingerprint } = traitsOf(each);
      return new Set([...words, ...setting.map((place) => WITHIN + place), fingerprint]);
    });
    return this.byWord.get(word) ?? [];
  }

  /** Those that a name which ends in this word means. */
  meantBy(word: string): Candidate[] {
    if (this.mentioning(word).length || !word.startsWith(LACKING)) return this.mentioning(word);
    const having = new Set(this.mentioning(word.slice(LACKING.length)));
    return having.size ? this.all.filter((each) => !having.has(each)) : [];
  }

  /** Where others in its script have the same code, a list, an element or a condition that only it stands in. */
  settingFor(candidate: Candidate, isUsable: (word: string) => boolean): string | undefined {
    const { fingerprint, setting } = traitsOf(candidate);
    const isOther = (each: Candidate): boolean => each.definition !== candidate.definition;
    const isTwin = (each: Candidate): boolean =>
      isOther(each) && each.script === candidate.script && headOf(each) === headOf(candidate);
    if (!this.mentioning(fingerprint).some(isTwin)) return;
    const words = setting.filter(isUsable).map((place) => WITHIN + place);
    return words.find((word) => !this.mentioning(word).some(isTwin));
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
    const { event, subject, heldSubject = subject, fingerprint } = traitsOf(candidate);
    const isSteady = (text: string): boolean => !(script.isMinified && MINIFIED_NAME.test(text));
    const head = headOf(candidate);
    const start = isSteady(head) && withoutGenerated(head) === head ? head : event;
    const listenedTo = isSteady(subject) ? subject : heldSubject;
    const name = `${start}@${listenedTo}`;
    const namesakes = this.bySpelling.get(asPath(`${event}@${listenedTo}`)) as Namesakes;
    const setting = namesakes.settingFor(candidate, isSteady);
    if (setting) yield `${name} > ${setting}`;
    yield name;
    // The scan has already told it from its neighbours, by a function that only it calls.
    if (definition.name.startsWith(`${name} > `) && isSteady(definition.name.slice(name.length))) yield definition.name;

    // A source wins over the bundle that was made of it.
    const isRival = (other: Candidate): boolean =>
      !(script.isOriginal && other.script.originals) &&
      traitsOf(other).fingerprint !== fingerprint &&
      `.${headOf(other)}`.endsWith(`.${start}`);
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
