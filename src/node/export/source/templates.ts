// Takes a template's own code out of a file, so that its scripts parse. Every line stays where it is.

import { FRONT_MATTER } from '../../rewrite/markdown.js';
import { blanked } from '../../rewrite/scan/sources.js';
import { TEMPLATE_OUTPUT } from './tracer.js';

const NOT_RUN = /{%-?\s*(comment|highlight)\b.*?{%-?\s*end\1\s*-?%}|{{--.*?--}}|{#\s.*?\s#}|<%(#|--).*?%>/gs;
const PRINTING = /{{{.*?}}}|{{.*?}}|{!!.*?!!}|<\?(?:=|php\s+(?:echo|print|esc_\w+_e|_e)\b).*?\?>|<%[=-].*?%>/gs;
/** Any function of PHP may print, and has done so where a script would lack a value without it. */
const AS_VALUE = /<\?php(?<=[=:(,]\s*<\?php)(?:(?!\?>).)*\?>(?=\s*[;,)}])/gs;
/** What is left of the template's code once the rest is out. */
export const LOGIC = /{%.*?%}|<\?php.*?(?:\?>|$)|<%.*?%>/gs;

const breaksIn = (text: string): string => text.replace(/[^\n]/g, '');
const asOutput = (code: string): string => TEMPLATE_OUTPUT + breaksIn(code);

export const hasFrontMatter = (text: string): boolean => FRONT_MATTER.test(text);

export const withoutNotes = (text: string): string => text.replace(FRONT_MATTER, blanked).replace(NOT_RUN, blanked);

/** What it prints becomes a name that nothing defines, and its logic a comment. In a string, either makes that unknown. */
export const withoutTemplateCode = (text: string): string =>
  withoutNotes(text)
    .replace(PRINTING, asOutput)
    .replace(AS_VALUE, asOutput)
    .replace(LOGIC, (code) => `/*${TEMPLATE_OUTPUT}${breaksIn(code)}*/`);
