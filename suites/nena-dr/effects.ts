import type { Effect } from '../harness/index.js';
import type { DrOptions } from './settings.js';

export const TEST_REPORTS: Effect = {
  id: 'test-reports',
  does: 'send discrepancy reports and resolutions that are marked PLUMBLINE TEST',
  lasting: 'the interface cannot withdraw them, and your staff may see them',
};

export const REPORT_URL: Effect = {
  id: 'provider-report-url',
  does: "have a test provider's reports sent to us, if options.sendsReports is set",
  lasting: ({ options }) => {
    const { providerAgency }: DrOptions = options;
    return providerAgency && `${providerAgency} is left with no report URL, so set yours again`;
  },
  needsHook: true,
};

export const FAULTY_UPLOADS: Effect = {
  id: 'faulty-uploads',
  does: 'upload test addresses that fail quality control, if options.sendsReports is set',
  lasting: 'the addresses are deleted, but the reports that the target makes of them stay',
  needsHook: true,
};
