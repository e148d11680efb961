// npm run lint
import { globSync } from 'tinyglobby';
import { runOrExit } from './shell.js';

runOrExit('biome', 'ci', '--error-on-warnings');
for (const project of [...globSync('src/*/tsconfig.json'), 'tsconfig.json']) runOrExit('tsc', '--project', project);
