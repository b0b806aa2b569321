/** A thread that judges the batches of files that it is sent. */
import { parentPort, workerData } from 'node:worker_threads';
import { judgeFiles, type Input, type Settings } from './file.js';

parentPort?.on('message', (batch: Input[]) => {
  void judgeFiles(batch, workerData as Settings).then((reports) => parentPort?.postMessage(reports));
});
