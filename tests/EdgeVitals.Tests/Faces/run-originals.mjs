// Runs the original face and pose models, each with its own npm package's code, and prints their outputs as JSON.
// Usage: node run-originals.mjs SOURCES INPUTS face-api|human|MOVENET.json. INPUTS holds NAME-N.f32: square pictures as RGB floats
// from 0 to 255.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const [sources, inputs, wanted] = process.argv.slice(2);
const bytesOf = (...path) => new Uint8Array(readFileSync(join(...path))).buffer;
const jsonOf = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

// The bundles that need no other package are made for browsers, so Node is to look like a web worker.
Object.assign(globalThis, {
  process: undefined,
  self: globalThis,
  WorkerGlobalScope: class {},
  navigator: { userAgent: "" },
});
const load = (name) =>
  import(`data:text/javascript;base64,${readFileSync(join(sources, name, `dist/${name}.esm.js`), "base64")}`);

async function runAll(name, tf, run) {
  const outputs = {};
  for (const file of readdirSync(inputs).filter((file) => file.startsWith(name))) {
    const values = new Float32Array(bytesOf(inputs, file));
    const side = Math.sqrt(values.length / 3);
    outputs[file] = (await run(tf.tensor4d(values, [1, side, side, 3]))).flatMap((tensor) => [...tensor.dataSync()]);
  }
  return outputs;
}

async function faceApi() {
  const api = await load("face-api");
  api.env.setEnv(api.env.createNodejsEnv());
  await api.tf.setBackend("cpu");
  const loaded = (net, name) => {
    const [group] = jsonOf(sources, "face-api/model", `${name}_model-weights_manifest.json`);
    net.loadFromWeightMap(api.tf.io.decodeWeights(bytesOf(sources, "face-api/model", group.paths[0]), group.weights));
    return (picture) => net.forward(picture);
  };
  const identity = loaded(api.nets.faceRecognitionNet, "face_recognition");
  const ageSex = loaded(api.nets.ageGenderNet, "age_gender");
  const expression = loaded(api.nets.faceExpressionNet, "face_expression");
  return {
    ...(await runAll("identity", api.tf, async (picture) => [await identity(picture)])),
    ...(await runAll("age-sex", api.tf, (picture) => ageSex(picture).then(({ age, gender }) => [age, gender]))),
    ...(await runAll("expression", api.tf, async (picture) => [await expression(picture)])),
  };
}

async function humanTf() {
  const { Human } = await load("human");
  const { tf } = new Human({ backend: "cpu" });
  await tf.setBackend("cpu");
  return tf;
}

function loadGraph(tf, path) {
  const model = jsonOf(path);
  return tf.loadGraphModel(
    tf.io.fromMemory({
      modelTopology: model.modelTopology,
      weightSpecs: model.weightsManifest[0].weights,
      weightData: bytesOf(path.replace(/json$/, "bin")),
    }),
  );
}

async function human() {
  const tf = await humanTf();
  const loaded = async (name, outputs) => {
    const graph = await loadGraph(tf, join(sources, "human/models", `${name}.json`));
    return (picture) => [graph.execute(tf.div(picture, 255), outputs)].flat();
  };
  return {
    ...(await runAll("mesh", tf, await loaded("facemesh", ["Identity_2", "Identity_1"]))),
    ...(await runAll("eye", tf, await loaded("iris", ["Identity"]))),
  };
}

async function pose(path) {
  const tf = await humanTf();
  const graph = await loadGraph(tf, path);
  return runAll("pose", tf, (picture) => [graph.execute(tf.cast(picture, "int32"))]);
}

// Each bundle brings its own TensorFlow.js, and two cannot share a process.
const packages = { human, "face-api": faceApi };
console.log(JSON.stringify(await (packages[wanted]?.() ?? pose(wanted))));
