// One pass over the tree, which gives each function the label of the place that holds it.
import type { AnyNode, Program } from 'acorn';
import { noteInspection } from '../inspection.js';
import type { Context, Notes } from '../notes.js';
import { MAX_DEPTH, tooDeep } from '../parse.js';
import { childScope, type Scope } from '../scopes.js';
import { bare, forEachChild, stringOf } from '../syntax.js';
import { visitCall } from './calls.js';
import { visitClass } from './classes.js';
import { visitWrappedComponent, wrapsComponent } from './components.js';
import { visitFunction, visitFunctionDeclaration } from './functions.js';
import { visitJsx } from './jsx.js';
import { visitNamespace } from './namespaces.js';
import { visitObject } from './objects.js';
import { visitImport, visitScopedStatement, visitStatements, visitVariables } from './statements.js';
import { hold, visitAssignment, visitOperands } from './values.js';
import { defaultLabel, type Holder, noteStaticImport, type Walk } from './walk.js';

const ENDING_IN_A_VALUE = new Set([
  'ExpressionStatement',
  'ReturnStatement',
  'ThrowStatement',
  'ExportDefaultDeclaration',
]);

function importedBy(node: AnyNode): string | undefined {
  // TypeScript's `import cart = require('./cart')`.
  if ((node.type as string) === 'TSExternalModuleReference')
    return stringOf((node as { expression: AnyNode }).expression);
  return 'source' in node ? stringOf(node.source) : undefined;
}

function dispatch(walk: Walk, node: AnyNode, context: Context, holder: Holder | undefined): unknown {
  switch (node.type) {
    case 'Identifier':
    case 'Literal':
      return;
    case 'BlockStatement':
    case 'StaticBlock':
      return visitStatements(walk, node.body, {
        ...context,
        scope: childScope(context.scope, node.type === 'StaticBlock'),
      });
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'SwitchStatement':
    case 'CatchClause':
      return visitScopedStatement(walk, node, context);
    case 'VariableDeclaration':
      return visitVariables(walk, node, context);
    case 'FunctionDeclaration':
      return visitFunctionDeclaration(walk, node, context, undefined);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return visitFunction(walk, node, context, holder?.label, holder?.self);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return visitClass(walk, node, context, holder?.label);
    case 'ObjectExpression':
      return visitObject(walk, node, context, holder?.label);
    case 'AssignmentExpression':
      return visitAssignment(walk, node, context, holder);
    case 'CallExpression':
      if (wrapsComponent(node, holder)) return visitWrappedComponent(walk, node, context, holder);
      return visitCall(walk, node, context, holder);
    case 'ImportDeclaration':
      return visitImport(walk, node, context);
    case 'ExportDefaultDeclaration':
      if (node.declaration.type.endsWith('Declaration')) return walk.visit(node.declaration, context);
      return hold(walk, node.declaration, context, {
        label: defaultLabel(context),
        form: 'default export',
        inferredName: 'default',
      });
    case 'MemberExpression':
      if (node.object.type !== 'Identifier') walk.visit(node.object, context);
      return node.computed && walk.visit(node.property, context);
    case 'BinaryExpression':
    case 'LogicalExpression':
      return visitOperands(walk, node, context, holder);
    default: {
      if ((node.type as string) === 'JSXElement') return visitJsx(walk, node, context);
      if ((node.type as string) === 'TSModuleDeclaration') return visitNamespace(walk, node, context);
      const imported = importedBy(node);
      if (imported && node.type === 'ImportExpression') walk.notes.imports.push(imported);
      else if (imported) noteStaticImport(walk, imported);
      const inner = bare(node) === node ? undefined : holder;
      return forEachChild(node, (child) => walk.visit(child, context, inner));
    }
  }
}

export function walkProgram(program: Program, scope: Scope, notes: Notes): void {
  let depth = 0;
  const walk: Walk = {
    notes,
    open: [],
    visitStatements: (body, context) => visitStatements(walk, body, context),
    hold: (node, context, holder) => hold(walk, node, context, holder),
    descend() {
      if (++depth > MAX_DEPTH) throw tooDeep();
    },
    ascend() {
      depth--;
    },
    visit(node, context, holder) {
      if (!node) return;
      walk.descend();
      walk.open.push(node);
      noteInspection(node, context, notes);
      dispatch(walk, node, ENDING_IN_A_VALUE.has(node.type) ? { ...context, statementEnd: node.end } : context, holder);
      walk.open.pop();
      walk.ascend();
    },
  };
  const self = scope.isModule ? undefined : { scope, root: 'window', keys: [] };
  visitStatements(walk, program.body, { scope, frame: {}, self, statementEnd: -1, inPlugin: false });
}
