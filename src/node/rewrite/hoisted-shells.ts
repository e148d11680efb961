// The text that hooks a module's declared function from the inside. Another module can take such a function before
// any statement has run, so it must stay the very function that was declared, of the same kind and with the same timing.
import {
  around,
  type Calls,
  CLOSES_LAST,
  FIRST,
  OPENS_FIRST,
  oneLine,
  type Piece,
  semicolon,
  statement,
} from './pieces.js';
import type { HoistedShell, ReturnSpan } from './scan/types.js';

type Shell<Kind> = Extract<HoistedShell, { kind: Kind }>;

const RESULT = 'sitehooks$result';
const CALL = 'sitehooks$call';

const strictnessOf = ({ isStrict }: HoistedShell): string => (isStrict ? '"use strict";' : '');

/** A default that is worked out at each call, before a generator is made. It does not count toward `length`. */
const eagerParameter = ({ parameters }: HoistedShell): string => `${parameters}${parameters && ','}...{${CALL}=`;

/** With `new`, the inner function is constructed too, so it has its `new.target` and the hooks get the instance. */
function constructible(shell: Shell<'constructible'>, calls: Calls, global: string): Piece[] {
  const construct = `function(){return ${global}.Reflect.construct(f,arguments,target)}`;
  const choose = `function(f,target){return target?${calls('new').join(construct)}:${calls('body').join('f')}}`;
  const head = `${shell.parameters}){${strictnessOf(shell)}return(${choose})(function(`;
  return around(shell, head, ',new.target).apply(this,arguments)}');
}

/** The hooks run at the call, as the parameters do. The body waits for the first step. */
function generator(shell: Shell<'generator'>, calls: Calls): Piece[] {
  const [open, close] = calls('body');
  const head = `${eagerParameter(shell)}${open}${shell.isAsync ? 'async ' : ''}function*(`;
  return around(shell, head, `${close}.apply(this,arguments)}){return yield*${CALL}}`);
}

/**
 * `yield*` would delay each step of an async generator, so its body stays where it is, and only its parameters move.
 * The hooks get a second generator, from a call that skips them. That one runs only if they have replaced the result.
 */
function asyncGenerator(shell: Shell<'async generator'>, calls: Calls, global: string): Piece[] {
  const { name, bound, bodyStart } = shell;
  const handedOver = `${global}.sitehooks$values`;
  const body = `function(){
    values=${handedOver}=bind.apply(this,arguments);
    [].splice.call(args,0,args.length,...arguments);
    return twin=shell.apply(this,arguments)
  }`;
  const begin = oneLine(`(bind,shell,that,args)=>{
    let twin,values=${handedOver};
    if(values){delete ${handedOver};return{values}}
    const result=${calls('body').join(body)}.apply(that,args);
    return twin&&result===twin?{values}:{result}
  }`);
  return [
    ...around(
      { start: shell.start, end: bodyStart },
      `${eagerParameter(shell)}(${begin})(function(`,
      `{return[${bound}]},${name},this,arguments)})`,
    ),
    statement(bodyStart + 1, `if(!${CALL}.values)return yield*${CALL}.result;var[${bound}]=${CALL}.values;`),
  ];
}

/**
 * Makes of a thenable one that tells each listener at once, where a promise would tell them a turn later.
 * The given `then` is called only once, since it may start a query.
 */
const SHARE = `const share=(value)=>{
  const then=value&&(typeof value=="object"||typeof value=="function")&&value.then;
  if(typeof then!="function")return value;
  const listeners=[];
  let tell;
  const fail=(error)=>{tell||listeners.forEach(tell=(pair)=>pair[1](error))};
  const succeed=(next)=>{
    if(tell)return;
    try{next=share(next)}catch(error){return fail(error)}
    listeners.forEach(tell=(pair)=>pair[0](next))
  };
  return{then(...pair){
    if(tell)tell(pair);
    else if(listeners.push(pair)==1)try{then.call(value,succeed,fail)}catch(error){fail(error)}
  }}
};`;

function notingResult({ start, end, hasValue, hasSemicolon }: ReturnSpan): Piece[] {
  const pieces = hasValue
    ? [
        { position: start, text: ` void(${RESULT}=(`, order: OPENS_FIRST },
        { position: end, text: '))', order: CLOSES_LAST },
      ]
    : [{ position: start, text: ` ${RESULT}=void 0`, order: FIRST }];
  return hasSemicolon ? pieces : [...pieces, semicolon(end)];
}

/**
 * Returning the inner function's promise would settle the outer one two turns late. So the body says when it ends,
 * and the shell settles in that very turn. The hooks get a promise of their own, with the same outcome.
 */
function asyncFunction(shell: Shell<'async'>, calls: Calls, global: string): Piece[] {
  const { bodyStart, redeclared, returns, arrowAt } = shell;
  const body = `function(){
    outcome=share({then:(...pair)=>start.apply(this,arguments)(...pair)});
    return promise=new ${global}.Promise(outcome.then)
  }`;
  const run = oneLine(`(start,that,args)=>{
    ${SHARE}
    let outcome,promise,finish=()=>outcome;
    const result=${calls('body').join(body)}.apply(that,args);
    if(!promise||result!==promise)return result;
    promise.catch(()=>{});
    outcome.then((value)=>{finish=()=>value},(error)=>{finish=()=>{throw error}});
    return finish()
  }`);
  const opening = `{return(sitehooks$succeed,sitehooks$fail)=>(async(${redeclared})=>{let ${RESULT};try{`;
  const closing = `${RESULT}=void 0}catch(error){sitehooks$fail(error)}finally{sitehooks$succeed(${RESULT})}})(${redeclared})}`;
  return [
    ...around(
      shell,
      `${shell.parameters}){${strictnessOf(shell)}return(${run})(${arrowAt ? '' : 'function'}(`,
      ',this,arguments)}',
    ),
    ...(arrowAt ? [statement(arrowAt, '=>')] : []),
    ...around({ start: bodyStart, end: shell.end }, opening, closing),
    ...returns.flatMap(notingResult),
  ];
}

export function hoistedShellPieces(shell: HoistedShell, calls: Calls, global: string): Piece[] {
  switch (shell.kind) {
    case 'constructible':
      return constructible(shell, calls, global);
    case 'generator':
      return generator(shell, calls);
    case 'async generator':
      return asyncGenerator(shell, calls, global);
    case 'async':
      return asyncFunction(shell, calls, global);
  }
}
