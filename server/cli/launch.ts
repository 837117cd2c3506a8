// The `hopstep` command's entry point.
import { tuneEngine } from './v8-flags';
import { isAddressSpaceLimited, restartWithoutReserves } from './address-space';
import { main } from './main';

if (isAddressSpaceLimited()) void restartWithoutReserves();
else {
  tuneEngine();
  main();
}
