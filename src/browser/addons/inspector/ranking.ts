// Puts what ran for one action in the order in which it is likely to be the answer.
import { isEmpty, type Ran, type VisitorAction } from './finder.js';

const BUSY_FROM = 4;

export interface Row {
  readonly ran: Ran;
  /** How many of its callers stand just above it. */
  readonly indent: number;
  /** It ran for this action, and for none of the others. */
  readonly isOnlyHere: boolean;
}

export interface Ranking {
  readonly first: Row[];
  readonly busy: Row[];
  /** Empty where none of the site's own functions ran, since these are then all that there is. */
  readonly vendor: Row[];
}

const isBusy = ({ times, caller, carriesTyped }: Ran): boolean =>
  !carriesTyped && times >= (caller ? BUSY_FROM : BUSY_FROM * 10);

export function rank(action: VisitorAction, all: VisitorAction[]): Ranking {
  // The same action done twice is no other action.
  const others = all.filter((each) => each.label !== action.label && !isEmpty(each));
  const elsewhere = new Set(others.flatMap(({ ran }) => Object.values(ran).map(({ name }) => name)));
  const everything = Object.values(action.ran);
  const functions = everything.filter(({ owner, caller }) => owner !== 'browser' || !isListed(caller));
  const isAside = ({ owner }: Ran): boolean => owner === 'vendor' && action.counts.site > 0;

  function isListed(name: string | undefined): boolean {
    return everything.some((each) => each.name === name && each.owner !== 'browser');
  }

  /** The function that first got what was typed leads. Then comes whatever is special to this action. */
  function ordered(some: Ran[]): Ran[] {
    const lead = some.find(({ carriesTyped, owner }) => carriesTyped && owner !== 'browser');
    const tierOf = (ran: Ran): number => (ran === lead ? 0 : ran.carriesTyped || !elsewhere.has(ran.name) ? 1 : 2);
    return [...some].sort((a, b) => tierOf(a) - tierOf(b));
  }

  function rowsOf(some: Ran[]): Row[] {
    const builtInsOf = ({ name }: Ran): Ran[] =>
      everything.filter(({ owner, caller }) => owner === 'browser' && caller === name);
    const above: string[] = [];
    return ordered(some)
      .flatMap((ran) => (ran.owner === 'browser' ? ran : [ran, ...builtInsOf(ran)]))
      .map((ran) => {
        above.length = above.indexOf(ran.caller ?? '') + 1;
        return { ran, indent: above.push(ran.name) - 1, isOnlyHere: others.length > 0 && !elsewhere.has(ran.name) };
      });
  }

  const listed = functions.filter((ran) => !isAside(ran));
  return {
    first: rowsOf(listed.filter((ran) => !isBusy(ran))),
    busy: rowsOf(listed.filter(isBusy)),
    vendor: rowsOf(functions.filter(isAside)),
  };
}
