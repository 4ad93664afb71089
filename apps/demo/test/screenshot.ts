// Retakes the picture in the README.
import { join } from 'node:path';
import { APP, openSite, showView } from './site';

const site = await openSite();
try {
  const { page } = await site.visit({ viewport: { width: 1360, height: 1048 } });
  await showView(page, 'Cost');
  await page.getByRole('img', { name: 'Network diagram' }).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(APP, '../../docs/images/demo.png') });
} finally {
  await site.close();
}
