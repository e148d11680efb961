// Turns what the walk found into definitions, now that every variable is known.
import type { AnyNode, Class, Function as FunctionNode } from 'acorn';
import type { Findings, Found } from './findings.js';
import { type Label, type Resolved, resolve } from './scopes.js';
import type { Definition } from './types.js';

const ANGULAR_SERVICE =
  /^\$(scope|rootScope|http|element|attrs|location|timeout|injector|routeParams|stateParams|\w+Provider)$/;

const identityOf = ({ binding, name, place }: Resolved): string => `${place === 'window' ? 0 : binding?.id}:${name}`;
const identityOfLabel = (label: Label): string => identityOf(resolve(label));
const isClass = (node: AnyNode): node is Class & AnyNode =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

function refusalOf({ node, frame, refusal }: Found, { passedAround }: Findings): string | undefined {
  if (refusal) return refusal;
  if (frame?.readsCaller) return 'it reads .caller, and would find the wrapper there';
  if (frame?.readsCallee) return 'it reads arguments.callee, which would not be the wrapper';
  if (frame?.ownName && passedAround.has(frame.ownName))
    return 'it passes itself on by its own name, which would not be the wrapper';
  if (
    isClass(node) &&
    node.body.body.some((element) => 'key' in element && element.static && element.key.type === 'PrivateIdentifier')
  ) {
    return 'its static private members cannot be reached through a wrapper';
  }
  const params = (node as FunctionNode).params ?? [];
  if (params.some((param) => param.type === 'Identifier' && ANGULAR_SERVICE.test(param.name))) {
    return 'AngularJS reads its parameters from its source';
  }
}

const lastKeyOf = ({ root = '', keys }: Label): string => (keys.at(-1) ?? root).split('.').at(-1) as string;

function withKeys({ found, aliases }: Findings, keys: ReadonlySet<string>): Found[] {
  const aliased = new Set(aliases.flatMap(([name, value]) => (keys.has(lastKeyOf(name)) ? lastKeyOf(value) : [])));
  return found.filter(({ label }) => keys.has(lastKeyOf(label)) || aliased.has(lastKeyOf(label)));
}

export function toDefinitions(
  findings: Findings,
  lineAt: (offset: number) => number,
  keys?: ReadonlySet<string>,
): Definition[] {
  const constructed = new Set(findings.constructed.map(identityOfLabel));
  const inspected = new Map(findings.inspected.map(([label, reason]) => [identityOfLabel(label), reason]));
  return (keys ? withKeys(findings, keys) : findings.found)
    .sort((a, b) => a.node.start - b.node.start)
    .flatMap((found): Definition | [] => {
      const { node, frame, form, recipe } = found;
      const resolved = resolve(found.label);
      const { name, localName, place, binding } = resolved;
      // A local that holds a call's result is rarely a function, and there are a great many of them.
      if (!localName || (found.isOpaque && place === 'nested' && node.type !== 'CallExpression')) return [];
      const identity = identityOf(resolved);
      const looksConstructed = /(^|\.)constructor$/.test(name) || (/(^|\.)[A-Z][^.]*$/.test(name) && !!frame?.usesThis);
      const hasHabits = frame?.passesArguments || frame?.callsOnThis;
      return {
        name,
        localName,
        place,
        form,
        line: lineAt(node.start),
        variable: binding?.id ?? 0,
        isOpaque: !!found.isOpaque,
        isConstructor: isClass(node) || looksConstructed || constructed.has(identity),
        isField: !!found.isField,
        habits: hasHabits
          ? { passesArguments: !!frame.passesArguments, callsOnThis: frame.callsOnThis ?? [] }
          : undefined,
        recipe,
        refusal: refusalOf(found, findings) ?? inspected.get(identity),
      };
    });
}
