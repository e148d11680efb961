// Each script bundles `src/main.js` into `main.js` in `outDir`, and has our plugin if `ours` is set.
import {
  COMPONENTS,
  DECORATED_FIELDS,
  INVERSIFY,
  legacyDecorators,
  NAMESPACE,
  OWN_REQUIRE,
  PRIVATE,
  type Sample,
  SLOPPY,
  STRICT_SCRIPT,
  standardDecorators,
  TSYRINGE,
  TYPED,
  UMD,
} from './samples.js';

export interface Toolchain {
  readonly tools: string[];
  readonly script: string;
  readonly samples: Sample[];
  readonly compilerOptions?: object;
  /** Its package.json has no `"type": "module"`. */
  readonly isCommonJs?: boolean;
  readonly alsoAsFolder?: boolean;
}

export const LIBRARIES = ['react', 'react-dom', 'reflect-metadata', 'tsyringe', 'inversify', 'tslib'];

const plugin = (host: string) =>
  `import sitehooks from 'sitehooks/${host}'; const plugins = ours ? [sitehooks({ strict: true })] : [];`;

const packed = (host: 'webpack' | 'rspack', rule = '{}') => `${plugin(host)}
  import pack from '${host === 'rspack' ? '@rspack/core' : host}';
  const output = { path: process.cwd() + '/' + outDir };
  const rules = [{ ...${rule}, include: process.cwd() + '/src' }];
  pack({ mode: 'production', optimization: { minimize: false }, entry: './src/main.js', output, devtool: 'source-map', module: { rules }, plugins }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  });`;

const rolled = (imports = '', more = '') => `${plugin('rollup')} import { rollup } from 'rollup'; ${imports}
  const bundle = await rollup({ input: 'src/main.js', plugins: [...plugins, ${more}] });
  await bundle.write({ dir: outDir, format: 'iife', sourcemap: true });`;

const VITE = `${plugin('vite')} import { build } from 'vite';
  const rollupOptions = { input: 'src/main.js', output: { format: 'iife', entryFileNames: 'main.js' } };
  await build({ plugins, build: { outDir, sourcemap: true, rollupOptions } });`;

const ESBUILD = `${plugin('esbuild')} import { build } from 'esbuild';
  await build({ entryPoints: ['src/main.js'], bundle: true, minifyIdentifiers: true, target: 'es2022', sourcemap: true, outdir: outDir, plugins });`;

const babel = (decorators: string) =>
  `{ loader: 'babel-loader', options: { sourceType: 'unambiguous', presets: [['@babel/preset-env', { targets: 'ie 11' }]], plugins: [['@babel/plugin-proposal-decorators', { version: '${decorators}' }]] } }`;
const BABEL = ['babel-loader', '@babel/preset-env', '@babel/plugin-proposal-decorators'];
const TS_LOADER = `{ test: /\\.tsx?$/, loader: 'ts-loader' }`;

const swc = (transform: object) =>
  `{ test: /\\.tsx?$/, loader: 'builtin:swc-loader', options: { jsc: { target: 'es2020', parser: { syntax: 'typescript', tsx: true, decorators: true }, transform: ${JSON.stringify(transform)} } } }`;

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };
const SCRIPTS = [UMD, SLOPPY, STRICT_SCRIPT];
const TYPESCRIPT = [TYPED, NAMESPACE];
const WITH_METADATA = [...TYPESCRIPT, COMPONENTS, legacyDecorators('ts'), TSYRINGE, INVERSIFY];

export const TOOLCHAINS: Record<string, Toolchain> = {
  Rollup: { tools: ['rollup'], script: rolled(), samples: [UMD] },
  'Rollup with its CommonJS plugin': {
    tools: ['rollup', '@rollup/plugin-commonjs'],
    script: rolled(`import commonjs from '@rollup/plugin-commonjs';`, 'commonjs()'),
    samples: [UMD],
  },
  'Rollup with its TypeScript plugin': {
    tools: ['rollup', '@rollup/plugin-typescript'],
    script: rolled(`import typescript from '@rollup/plugin-typescript';`, 'typescript({ noEmitOnError: true })'),
    samples: [...TYPESCRIPT, standardDecorators('ts'), DECORATED_FIELDS],
    compilerOptions: { target: 'es2017' },
  },
  'Rollup with rollup-plugin-typescript2': {
    tools: ['rollup', 'rollup-plugin-typescript2'],
    script: rolled(
      `import typescript from 'rollup-plugin-typescript2';`,
      `typescript({ clean: true, include: ['**/*.ts'] })`,
    ),
    samples: [...TYPESCRIPT, legacyDecorators('ts')],
    compilerOptions: LEGACY,
  },
  webpack: { tools: ['webpack'], script: packed('webpack'), samples: SCRIPTS, isCommonJs: true, alsoAsFolder: true },
  'webpack in a package of ES modules': { tools: ['webpack'], script: packed('webpack'), samples: [UMD] },
  'webpack with ts-loader': {
    tools: ['webpack', 'ts-loader'],
    script: packed('webpack', TS_LOADER),
    samples: WITH_METADATA,
    compilerOptions: LEGACY,
    alsoAsFolder: true,
  },
  'webpack with ts-loader and standard decorators': {
    tools: ['webpack', 'ts-loader'],
    script: packed('webpack', TS_LOADER),
    samples: [standardDecorators('ts')],
    alsoAsFolder: true,
  },
  'webpack with ts-loader and then Babel': {
    tools: ['webpack', 'ts-loader', ...BABEL],
    script: packed('webpack', `{ test: /\\.tsx?$/, use: [${babel('legacy')}, 'ts-loader'] }`),
    samples: [...WITH_METADATA, PRIVATE],
    compilerOptions: { ...LEGACY, target: 'es2017' },
  },
  'webpack with Babel and legacy decorators': {
    tools: ['webpack', ...BABEL],
    script: packed('webpack', babel('legacy')),
    samples: [...SCRIPTS, OWN_REQUIRE, legacyDecorators('js')],
    isCommonJs: true,
  },
  'webpack with Babel in other processes': {
    tools: ['webpack', 'thread-loader', ...BABEL],
    script: packed('webpack', `{ use: ['thread-loader', ${babel('legacy')}] }`),
    samples: [...SCRIPTS, legacyDecorators('js')],
    isCommonJs: true,
    alsoAsFolder: true,
  },
  'webpack with Babel and standard decorators': {
    tools: ['webpack', ...BABEL],
    script: packed('webpack', babel('2023-11')),
    samples: [standardDecorators('js')],
  },
  'Rspack with SWC': {
    tools: ['@rspack/core'],
    script: packed('rspack', swc({ legacyDecorator: true, decoratorMetadata: true })),
    samples: [...SCRIPTS, ...WITH_METADATA],
    isCommonJs: true,
    alsoAsFolder: true,
  },
  // Neither package is installed, so the build fails if SWC wants anything of them for our text.
  'Rspack with SWC, which imports helpers and polyfills': {
    tools: ['@rspack/core'],
    script: packed(
      'rspack',
      `{ loader: 'builtin:swc-loader', options: { jsc: { externalHelpers: true }, env: { targets: 'ie 11', mode: 'usage', coreJs: '3.30' } } }`,
    ),
    samples: SCRIPTS,
    isCommonJs: true,
  },
  'Rspack with SWC and standard decorators': {
    tools: ['@rspack/core'],
    script: packed('rspack', swc({ decoratorVersion: '2022-03' })),
    samples: [standardDecorators('ts')],
  },
  'Rspack with ts-loader, for ES5 and CommonJS': {
    tools: ['@rspack/core', 'ts-loader'],
    script: packed('rspack', TS_LOADER),
    samples: WITH_METADATA.filter((each) => each !== INVERSIFY),
    compilerOptions: { ...LEGACY, target: 'es5', module: 'commonjs', moduleResolution: 'node' },
    isCommonJs: true,
  },
  Vite: {
    tools: ['vite'],
    script: VITE,
    samples: [UMD, ...WITH_METADATA],
    compilerOptions: { ...LEGACY, useDefineForClassFields: false },
    isCommonJs: true,
  },
  esbuild: {
    tools: ['esbuild'],
    script: ESBUILD,
    samples: [...SCRIPTS, ...TYPESCRIPT, COMPONENTS, legacyDecorators('ts')],
    compilerOptions: { experimentalDecorators: true, strict: false },
    isCommonJs: true,
    alsoAsFolder: true,
  },
  'esbuild with standard decorators': {
    tools: ['esbuild'],
    script: ESBUILD,
    samples: [standardDecorators('js')],
    alsoAsFolder: true,
  },
};
