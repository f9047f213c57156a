import type { RememberedLayouts } from '../host/remembered-layouts';
import type { WorkerClient } from '../host/worker-client';

/** What every tab shares. */
export interface Services {
  worker: WorkerClient;
  remembered: RememberedLayouts;
}
