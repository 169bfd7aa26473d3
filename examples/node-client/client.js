// Chooses the seeds of a graph file. Usage: node client.js PROTO_FOLDER GRAPH [HOST:PORT]
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import protoLoader from '@grpc/proto-loader';

const GOOD_ENOUGH = 0.9;
const [protoFolder, graphFile, address = 'localhost:50051'] = process.argv.slice(2);

const definition = await protoLoader.load('grapevine/v1/solver.proto', {
  includeDirs: [protoFolder],
  defaults: true,
  enums: String,
  longs: String,
});
const { FileService, SolverService } = grpc.loadPackageDefinition(definition).grapevine.v1;
const channel = [address, grpc.credentials.createInsecure(), { 'grpc.max_receive_message_length': -1 }];
const files = new FileService(...channel);
const solvers = new SolverService(...channel);

/** Sends a file of any size, and returns how a request refers to it. */
function upload(name) {
  return new Promise((resolve, reject) => {
    const call = files.uploadFile((error, reply) =>
      error ? reject(error) : resolve({ name, sha256: reply.sha256 }));
    pipeline(createReadStream(name).map((chunk) => ({ chunk })), call).catch(reject);
  });
}

/** Prints the bounds as they close, and returns the first answer that is good enough. */
async function solve(problem) {
  const call = solvers.solve({ problem, options: { targetRatio: 0.999 } });
  let best;
  for await (const { result } of call) {
    if (!result) continue; // The graph is still loading.
    best = result;
    console.log(`at least ${best.objective.lower.toFixed(1)},`,
      `optimum at most ${best.optimumUpperBound.toFixed(1)}`);
    if (best.certifiedRatio >= GOOD_ENOUGH) {
      call.cancel(); // Each result is a complete answer, so we keep this one.
      break;
    }
  }
  return best;
}

const installed = await promisify(solvers.listSolvers).call(solvers, {});
for (const { family, summary } of installed.solvers) {
  console.log(`${family}: ${summary}`);
}

const problem = { family: 'im', graph: { file: await upload(graphFile) } };
const { selection, certifiedRatio } = await solve({ ...problem, parameters: { k: { number: 10 } } });
console.log(`seeds: ${selection.map((pick) => pick.node)}, ratio ${certifiedRatio.toFixed(3)}`);

try {
  await solve({ ...problem, parameters: { k: { number: 0 } } });
} catch (error) {
  const [reason = grpc.status[error.code]] = error.metadata.get('grapevine-reason');
  console.log(`refused, ${reason}: ${error.details}`);
}
