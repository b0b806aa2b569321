import { learnData, type Known } from '../common/nena/known.js';
import { quietly, type Context, type Findings } from '../harness/index.js';
import { findEndpoints } from './endpoints.js';
import { httpLink } from './links.js';
import { wfsOffer, wmsOffer } from './offers.js';
import { isSwapped, ranked, survey, type Survey } from './survey.js';
import { openSea, THUMBNAIL } from './view.js';
import { FORMER_VERSION, listsWgs84, VERSION, Wfs, type WfsFacts } from './wfs.js';
import { Wms, type WmsFacts } from './wms.js';

export interface Facts {
  wfs: WfsFacts;
  wms: WmsFacts;
  survey: Survey;
  known: Known;
}

/** Settles on the version and the URL under which the WFS answers queries. */
async function meetWfs(context: Context, url: string): Promise<Wfs> {
  const stranger = new Wfs(context, { url, version: VERSION, swapped: false });
  const current = await quietly(() => stranger.capabilities(VERSION));
  const root = current ?? (await quietly(() => stranger.capabilities(FORMER_VERSION)));
  if (!root) return stranger;
  const wfs = stranger.with({ offer: wfsOffer(root), version: current ? VERSION : FORMER_VERSION });
  const [type] = ranked(wfs.offer.types);
  if (!type) return wfs;
  const { GetFeature } = wfs.offer.operations;
  for (const queryUrl of new Set([undefined, httpLink(GetFeature, url)])) {
    for (const version of new Set([wfs.facts.version, FORMER_VERSION])) {
      for (const projected of new Set([false, !listsWgs84(type)])) {
        const attempt = wfs.with({ queryUrl, version, projected });
        if (await quietly(() => Promise.all([attempt.page(type), attempt.describe(type)]))) return attempt;
      }
    }
  }
  return wfs.with({ postOnly: GetFeature === '' });
}

async function meetWms(context: Context, url: string): Promise<Wms> {
  const root = await quietly(() => new Wms(context, { url }).capabilities());
  const wms = new Wms(context, { url, offer: root && wmsOffer(root) });
  const advertised = httpLink(wms.facts.offer?.mapUrl, url);
  if (!advertised) return wms;
  const draws = async (service: Wms): Promise<boolean> =>
    (await quietly(() => service.getMap(wms.offer.layers.slice(0, 1), openSea(THUMBNAIL))))?.mediaType === 'image/png';
  return !(await draws(wms)) && (await draws(wms.at(advertised))) ? wms.at(advertised) : wms;
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const { WFS, WMS } = await findEndpoints(context);
  const known = await learnData(context);
  const [asWritten, wms] = await Promise.all([meetWfs(context, WFS), meetWms(context, WMS)]);
  let wfs = asWritten;
  let found = await survey(wfs);
  const [specimen] = Object.values(found.specimens);
  if (specimen && (await isSwapped(wfs, specimen.type, known, wms.facts.offer))) {
    wfs = wfs.with({ swapped: true });
    found = await survey(wfs);
  }
  const elsewhere = [WFS, WMS].some((url) => !context.http.isTarget(new URL(url)));
  const notes = [
    `The WFS is at ${WFS}, and the WMS at ${WMS}.`,
    elsewhere && "A service that is not at the target's origin is sent no credentials.",
    wfs.facts.version !== VERSION && `The WFS refuses version ${VERSION}, so the checks speak ${FORMER_VERSION}.`,
    Object.keys(known.layers).length > 0 ? known.note : `${known.note} The features of the WFS stand in for it.`,
  ];
  return {
    facts: { wfs: wfs.facts, wms: wms.facts, survey: found, known },
    notes: notes.filter((note) => typeof note === 'string'),
  };
}
