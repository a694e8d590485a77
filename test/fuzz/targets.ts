import { dirtyDocument, recoveryTrial } from "../text/reader/recovery-trials.js";
import { inputFor, targets as schemas, trial } from "../text/trials.js";
import { dtdTrial } from "./dtd.js";
import { attachmentTrial, multipartTrial } from "./mime.js";
import type { Trial } from "./trial.js";
import { assertionTrial, fieldTrial } from "./xpath.js";

/** A trial of a check on documents, which gives its failure where others throw it. */
function ofDocuments(make, check): Trial {
  return (random, note) => {
    const bytes = make(random);
    note(Buffer.from(bytes).toString("latin1"));
    const { verdict, failure } = check(bytes, random);
    if (failure !== undefined) throw failure;
    return verdict;
  };
}

const documentTrials = schemas.map((target) =>
  ofDocuments(
    (random) => inputFor(target, random),
    (bytes) => trial(target.schema, bytes),
  ),
);

/** What can be fuzzed, and the verdicts that show that its inputs reach every outcome. */
export const targets: Record<string, { trial: Trial; verdicts: string[] }> = {
  documents: {
    trial: (random, note) => documentTrials[random(documentTrials.length)](random, note),
    verdicts: ["valid", "invalid", "malformed"],
  },
  recover: { trial: ofDocuments(dirtyDocument, recoveryTrial), verdicts: ["clean", "repaired", "malformed"] },
  multipart: { trial: multipartTrial, verdicts: ["sound", "written", "refused"] },
  attachments: { trial: attachmentTrial, verdicts: ["read", "refused"] },
  dtd: { trial: dtdTrial, verdicts: ["written", "loaded", "refused"] },
  fields: { trial: fieldTrial, verdicts: ["written", "read", "refused"] },
  assertions: { trial: assertionTrial, verdicts: ["true", "false", "error", "refused"] },
};
