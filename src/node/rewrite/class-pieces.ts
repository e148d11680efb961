// The text that hooks a class's constructor, and those of its members that cannot be assigned.
import { around, type Calls, FIRST, naming, OPENS_FIRST, oneLine, type Piece, statement } from './pieces.js';
import type { KeptParameter, RecipeOf } from './scan/types.js';

const ARGS = 'sitehooks$args';
const RESULT = 'sitehooks$result';

/** An around hook may have changed the arguments. */
const RENEW_ARGUMENTS = `[].splice.call(arguments,0,arguments.length,...${ARGS});`;

/** What goes before and after the call of an arrow function, which keeps `this`, `super` and `new.target`. */
function constructorShell(calls: Calls, isDerived: boolean, first: string): [head: string, tail: string] {
  const [open, close] = calls('new');
  // A derived class must throw on any other result that is no object, as it did.
  const isReturned = isDerived ? `${RESULT}!==void 0` : `({}).constructor(${RESULT})===${RESULT}`;
  return [
    `return ${open}(...${ARGS})=>{${first}const ${RESULT}=`,
    `;return ${isReturned}?${RESULT}:this}${close}(...arguments)`,
  ];
}

/** The parameters and the body become the arrow function. */
export function constructorPieces(recipe: RecipeOf<'constructor'>, calls: Calls): Piece[] {
  const { isDerived, written } = recipe;
  const [head, tail] = constructorShell(calls, isDerived, written?.usesArguments ? RENEW_ARGUMENTS : '');
  const [before, after] = [`){${head}((`, `)(...${ARGS})${tail}}`];
  if (written) return [...around(written, written.parameters + before, after), statement(written.arrowAt, '=>')];
  return [statement(recipe.start, `constructor(${before})=>{${isDerived ? `super(...${ARGS})` : ''}}${after}`)];
}

export function afterSuperPiece({ start }: RecipeOf<'constructor after super'>, calls: Calls): Piece {
  return statement(start, `constructor(){super(...arguments);return ${calls('new').join('()=>this')}(...arguments)}`);
}

function renewal({ name, index, isProperty, isRest }: KeptParameter, hasInstance: boolean): string {
  if (isRest) return `${name}=${ARGS}.slice(${index});`;
  const property = isProperty && hasInstance ? `this.${name}=` : '';
  return `if(${ARGS}[${index}]!==arguments[${index}])${property}${name}=${ARGS}[${index}];`;
}

/** Only statements become the arrow function. It is given the parameters, since a `var` in it may declare one again. */
export function constructorBodyPieces(recipe: RecipeOf<'constructor body'>, calls: Calls): Piece[] {
  const { start, end, parameters, isDerived, hasInstance, usesArguments } = recipe;
  const names = parameters.map(({ name }) => name);
  const renewals = parameters.map((each) => renewal(each, hasInstance)).join('');
  const [head, tail] = constructorShell(calls, isDerived, renewals + (usesArguments ? RENEW_ARGUMENTS : ''));
  const [before, after] = [`;${head}((${names})=>{`, `})(${names})${tail}`];
  // These go outside any other piece at their places.
  return start === end
    ? [{ position: end, text: before + after, order: OPENS_FIRST }]
    : [
        { position: start, text: before, order: FIRST },
        { position: end, text: after, order: OPENS_FIRST },
      ];
}

/**
 * A private method cannot be assigned, so its name goes to a getter that gives its wrapper.
 * The method's own modifiers go to an empty method, and are written again for its body.
 */
export function privatePieces(recipe: RecipeOf<'private method'>, calls: Calls): Piece[] {
  const { isStatic, modifiers, key, start } = recipe;
  const home = isStatic ? 'static ' : '';
  const body = `#sitehooks$${start}`;
  const getter = `(){const f=this.${body};${naming('f', key)}return ${calls('held').join('f')}}`;
  return around(recipe, `${body}$(){}${home}get `, `${getter}${home}${modifiers}${body}`);
}

/** A standard decorator gets the function and a context. A legacy one gets a descriptor, and Babel's of 2018 holds one. */
export function decoratorPiece({ start, slot }: RecipeOf<'decorator'>, calls: Calls): Piece {
  const decorator = oneLine(`function(f,key,d){
    if(typeof key=="object")return ${calls('made').join('f')};
    d=d||f.descriptor;
    d.${slot}=${calls('made').join(`d.${slot}`)}
  }`);
  return statement(start, ` @(${decorator}) `);
}

/**
 * For the constructor that we have given a derived class, the compiler may note an empty list of types, which would
 * hide its parent's from dependency injection. This decorator runs next, and takes the note back.
 */
export function inheritedTypesPiece({ start }: RecipeOf<'inherited types'>, global: string): Piece {
  const key = '"design:paramtypes"';
  const decorator = oneLine(`function(type){
    var r=${global}.Reflect;
    if(r.deleteMetadata)r.deleteMetadata(${key},type);
    else if(r.defineMetadata)r.defineMetadata(${key},void 0,type)
  }`);
  return statement(start, ` @(${decorator}) `);
}
