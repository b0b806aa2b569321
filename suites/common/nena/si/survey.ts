/** What the probe learns about the data, once for the whole run. */
import { InputError } from '../../../../formats/errors.js';
import { Blocked, quietly, Untested, untested, Violation, type Context } from '../../../harness/index.js';
import { causesIfAllowed, reasonToPlant, TEST_FEATURES } from '../effects.js';
import { lists, type SpatialInterface } from './client.js';
import { Downloads, inOrder } from './downloads.js';
import { Editor } from './editor.js';
import type { Edit, Baseline, Setback, Survey } from './findings.js';
import { idsOf, isGap, type Format, type Transaction } from './model.js';
import { rowsOf } from './rows.js';
import { optionsOf } from './settings.js';
import { findTemplate, type Template } from './test-features.js';

interface Surveyed {
  context: Context;
  survey: Survey;
}

/** A history that is shorter than this is too short for some checks. */
const FEWEST_TRANSACTIONS = 3;

export const mediaTypeOf = (format: Format & { mediameType?: string }): string | undefined =>
  format.mediaType ?? format.mimeType ?? format.mediameType;

export function geoPackageAmong(formats: readonly Format[]): Format | undefined {
  const says = (text: unknown): boolean => /geo.?package|gpkg/i.test(String(text));
  return (
    formats.find((each) => says(mediaTypeOf(each))) ??
    formats.find(({ name }) => says(name)) ??
    formats.find(({ description }) => says(description))
  );
}

async function setbackOf(step: () => Promise<void>): Promise<Setback | undefined> {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (!(
      error instanceof Violation ||
      error instanceof Blocked ||
      error instanceof Untested ||
      error instanceof InputError
    ))
      throw error;
    return {
      untested: error instanceof Untested,
      isRefusal: error instanceof Blocked && !error.cause,
      message: error.message,
    };
  }
}

function stop(setback: Setback | undefined, goal: string): never {
  if (setback?.untested) untested(setback.message);
  throw new Blocked(
    `could not ${goal}: ${setback?.message.replace(/^could not [^:]+: /, '') ?? 'the transactions cannot be listed'}`,
  );
}

export function baselineOf({ baseline, setbacks }: Survey): Baseline {
  return baseline ?? stop(setbacks.baseline, 'download the data at the start of the run');
}

/** For a check that can do without them. */
export function plantedIfAny({ context, survey }: Surveyed): Edit[] {
  causesIfAllowed(context, TEST_FEATURES);
  return survey.planted;
}

export function plantedIn({ context, survey }: Surveyed): [insert: Edit, update: Edit, removal: Edit] {
  const { planted, setbacks } = survey;
  context.requireHook('publish');
  context.causes(TEST_FEATURES);
  return planted.length === 3 ? (planted as [Edit, Edit, Edit]) : stop(setbacks.planting, 'plant test features');
}

export async function takeBaseline(
  downloads: Downloads,
  si: SpatialInterface,
  history: Transaction[],
): Promise<Baseline> {
  const after = history.at(-1)?.id;
  if (si.profile === 'prose') return { after, packages: await downloads.snapshotPackages() };
  const first = history.find((each) => !isGap(each));
  return {
    after,
    packages: first ? inOrder((await downloads.fetch(downloads.from(first.id))).packages, idsOf(history)) : [],
  };
}

async function plant(editor: Editor, planted: Edit[]): Promise<void> {
  const features = await editor.draft(3);
  planted.push(await editor.make('insert', features));
  const revisions = await editor.revise(features.slice(0, 2));
  planted.push(await editor.make('update', revisions));
  planted.push(await editor.make('delete', revisions.slice(1)));
}

/** It never throws for a target that misbehaves: that is for the checks to report. */
export async function survey(context: Context, si: SpatialInterface): Promise<Survey> {
  const [formats = [], codings = [], history] = await Promise.all([
    quietly(() => si.all(lists.formats)),
    si.profile === 'prose' ? quietly(() => si.all(lists.codings)) : [],
    quietly(() => si.transactions()),
  ]);
  const formatName = optionsOf(context).formatName ?? geoPackageAmong(formats)?.name;
  const format = formats.find(({ name }) => name === formatName);
  const found: Survey = {
    formatName,
    mediaType: format && mediaTypeOf(format),
    codings: codings.map(({ name }) => name),
    planted: [],
    setbacks: {},
  };
  if (!history) return found;

  found.setbacks.baseline = await setbackOf(async () => {
    found.baseline = await takeBaseline(new Downloads({ context, si, survey: found }), si, history);
    found.template = findTemplate(rowsOf(context, found.baseline.packages));
  });
  const effect = reasonToPlant(context, history.filter((each) => !isGap(each)).length < FEWEST_TRANSACTIONS);
  const planting = (template?: Template): Promise<Setback | undefined> =>
    setbackOf(() => plant(new Editor(context, si, { ...found, template }, effect), found.planted));
  found.setbacks.planting = await planting(found.template);
  // If a copy of what the target exports fails its own QA, the export may be at fault. Our own sample can show that.
  if (found.template && found.planted.length === 0 && found.setbacks.planting?.isRefusal) {
    const setback = await planting();
    if (found.planted.length > 0) [found.template, found.setbacks.planting] = [undefined, setback];
  }
  return found;
}
