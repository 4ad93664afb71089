// Retakes the picture in the README.
import { join } from 'node:path';
import { APP, openSite, showView } from './site';

const site = await openSite();
try {
  const { page } = await site.visit({ viewport: { width: 1360, height: 1120 } });
  await showView(page, 'Cost');
  await page.getByRole('slider', { name: 'Deadline' }).fill('47');
  await page.getByText('+ longer').waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(APP, '../../docs/images/demo.png') });
} finally {
  await site.close();
}
