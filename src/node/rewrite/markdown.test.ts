import { expect, test } from 'vitest';
import { importsInMarkdown } from './markdown.js';

test("MDX's imports count, and those that it only shows do not", () => {
  const page = `import {\n  A,\n} from './a'\nimport "./b"\n\nWe import C from './c'.\n\n\`\`\`js\nimport D from './d'\n\`\`\``;
  expect(importsInMarkdown(page)).toEqual(['./a', './b']);
});
