// The scripts that take a page's and a worker's requests to the proxy.
import type { DetourSetup } from '../../../shared/detour.js';
import { readAsset } from '../../engine/assets.js';
import { decodeScript } from '../../engine/encoding.js';
import { type Detour, hostsOf } from './origins.js';

/** A `#!` line and a directive count only while no statement is ahead of them. */
const PROLOGUE = /^(#!.*\n)?((\s|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*(["'])use strict\5)?/;

export function detourScript(name: 'detour' | 'detour-worker', { site }: Detour, isVerbatim: boolean): string {
  const setup: DetourSetup = { origin: site.origin, hosts: hostsOf(site), isVerbatim };
  return `{const sitehooksDetour=${JSON.stringify(setup)};${readAsset(`dist/${name}.js`)}}`;
}

/** It adds no line. */
export function detourWorker(bytes: Buffer, detour: Detour, isVerbatim: boolean): Buffer {
  const { text, encode } = decodeScript(bytes);
  return encode(
    text.replace(PROLOGUE, (prologue) => `${prologue};${detourScript('detour-worker', detour, isVerbatim)}`),
  );
}
