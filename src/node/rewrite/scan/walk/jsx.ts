import type { AnyNode } from 'acorn';
import { type JsxElement, listenersOfJsx } from '../listeners.js';
import type { Context } from '../notes.js';
import { visitListener } from './functions.js';
import type { Walk } from './walk.js';

export function visitJsx(walk: Walk, node: AnyNode, context: Context): void {
  const element = node as unknown as JsxElement;
  const listeners = listenersOfJsx(element, walk.notes.source);
  for (const attribute of element.openingElement.attributes) {
    const listener = listeners.find((each) => each.node === attribute.value?.expression);
    if (listener) visitListener(walk, listener, context);
    else walk.visit(attribute as AnyNode, context);
  }
  for (const child of element.children) walk.visit(child as AnyNode, context);
}
