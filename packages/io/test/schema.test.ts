import { expect, test } from 'vitest';
import { generateSchema } from './generate-schema';

test('plan.schema.json is current; `pnpm schema` writes it again', async () => {
  await expect(`${JSON.stringify(generateSchema(), null, 2)}\n`).toMatchFileSnapshot('../plan.schema.json');
});
