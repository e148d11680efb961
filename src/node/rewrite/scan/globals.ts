// The globals that a script declares or assigns.
import type { AnyNode } from 'acorn';
import type { Notes } from './notes.js';
import { type Binding, GLOBAL_OBJECTS, lookUp, placeOf, resolve, type Scope } from './scopes.js';
import { bare, pathOf } from './syntax.js';
import type { Global } from './types.js';

type Value = AnyNode | null | undefined;

const isLiteral = (value: Value): boolean => !!value && /^(Object|Array|Class|Function|ArrowFunction)/.test(value.type);

/** Whether a global named `hooks` that is given this value is still ours. */
function isOurHooks(given: Value, scope: Scope, source: string): boolean {
  if (!given) return true;
  const value = bare(given);
  // As in `window.hooks || { addAction() {} }`, which stands in for us where we are absent.
  if (value.type === 'LogicalExpression')
    return isOurHooks(value.left, scope, source) && /\baddAction/.test(source.slice(value.right.start, value.end));
  const [root = '', ...keys] = pathOf(value) ?? [];
  const binding = lookUp(scope, root);
  if (binding?.imported) return /(^|\/)sitehooks\b/.test(binding.imported.from);
  // With no key, this is `const { hooks } = window`.
  return GLOBAL_OBJECTS.includes(root) ? (keys[0] ?? 'hooks') === 'hooks' : root === 'hooks' && !binding?.scope.parent;
}

export function globalsOf(top: Scope, { assigned, source }: Notes, lineAt: (offset: number) => number): Global[] {
  const describe = (name: string, value: Value, scope: Scope): Omit<Global, 'place' | 'isDeclared'> => ({
    name,
    isLiteral: isLiteral(value),
    hidesOursAt: name === 'hooks' && value && !isOurHooks(value, scope, source) ? lineAt(value.start) : undefined,
  });
  const declared: [string, Binding][] = top.isModule ? [] : [...top.bindings];
  return [
    ...declared.map(([name, binding]) => ({
      ...describe(name, binding.value, top),
      place: placeOf(binding) as Global['place'],
      isDeclared: true,
    })),
    ...assigned.flatMap(([label, value]): Global | [] => {
      const { name, place } = resolve(label);
      const isGlobal = (place === 'window' || (place === 'script' && name === 'hooks')) && !name.includes('.');
      return isGlobal ? { ...describe(name, value, label.scope), place, isDeclared: false } : [];
    }),
  ];
}
