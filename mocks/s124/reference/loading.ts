/** Takes in datasets: the samples, the user's files, and those of the hook. */
import { basename } from 'node:path';
import { warningDataset } from '../../../fixtures/s124/datasets.js';
import { sampleWarnings } from '../../../fixtures/s124/samples.js';
import { InputError } from '../../../formats/errors.js';
import { readXmlFile } from '../../../formats/limits/xml.js';
import { DatasetError, readDataset } from '../../../formats/s124/dataset.js';
import type { Edition } from '../../../formats/s124/model.js';
import { datasetProblems } from '../../../formats/s124/validation.js';
import { decodeText, plural } from '../../../formats/text.js';
import { isoDateTime } from '../../../formats/time.js';
import { parseXml, toXml, XmlSyntaxError } from '../../../formats/xml/index.js';
import type { HookFile, LoadReport, MockContext } from '../../host/definition.js';
import { loadEach } from '../../host/loading.js';
import type { Submission } from './model.js';
import type { Publishing } from './publishing.js';
import type { Time } from './time.js';

const DECLARATION = /^<\?xml\s[^>]*\?>/;

/** The text of a well-formed document, in whichever encoding it declares, ready to go inside a message. */
function embeddable({ name, content }: HookFile): string {
  const start = Buffer.from(content.subarray(0, 200)).toString('latin1');
  const declared = /^<\?xml\s[^>]*encoding\s*=\s*["'](?!utf)([\w.:-]+)/i.exec(start)?.[1];
  try {
    const text = declared ? new TextDecoder(declared).decode(content) : decodeText(content, name);
    return text.replace(DECLARATION, '').trim();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${name}:1: the encoding ${declared} is not supported. Save the file as UTF-8.`);
  }
}

export function readSubmission(file: HookFile, schemas?: string): Submission {
  try {
    const dataset = readDataset(parseXml(file.content));
    const [first, ...others] = datasetProblems(file.content, schemas);
    if (!first) return { dataset, xml: embeddable(file) };
    const more = others.length > 0 ? ` (and ${plural(others.length, 'more error')})` : '';
    throw new InputError(`${file.name}:${first.line}: ${first.message}${more}`);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof DatasetError)) throw error;
    throw new InputError(`${file.name}:${error.line}: ${error.message.replace(/^line \d+: /, '')}`);
  }
}

export class Loading {
  constructor(
    private readonly context: MockContext,
    private readonly time: Time,
    private readonly publishing: Publishing,
  ) {}

  sampleEdition(): Edition {
    return '2.0';
  }

  loadSamples(): void {
    const edition = this.sampleEdition();
    for (const warning of sampleWarnings(this.time.now(), edition)) {
      const xml = toXml(warningDataset(edition, warning));
      this.publishing.publish({ xml, dataset: readDataset(parseXml(xml)) });
    }
  }

  loadFiles(paths: readonly string[]): LoadReport {
    return loadEach(paths, ['.gml', '.xml'], (name, notes) => {
      if (basename(name).toUpperCase() === 'CATALOG.XML') {
        notes.push(`${name}: passed over, as it is the catalogue of an exchange set.`);
        return 0;
      }
      const submission = readSubmission({ name, content: readXmlFile(name) }, this.context.schemas);
      const { id, cancellation = Infinity } = submission.dataset;
      const warning = `${id.series} ${id.number}/${id.year}`;
      const replaced = this.publishing.publish(submission);
      if (replaced && replaced.xml !== submission.xml)
        notes.push(`${name}: replaces an earlier dataset of ${warning}.`);
      if (cancellation <= this.time.now()) {
        notes.push(`${name}: ${warning} cancelled itself at ${isoDateTime(cancellation)}, so it is not in force.`);
      }
      return 1;
    });
  }
}
