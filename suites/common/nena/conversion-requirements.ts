/** What NENA's OpenAPI files ask of both conversion services. */
import { inferred, must, section } from '../../harness/index.js';
import { versionsRequirements } from './versions.js';

const source = "NENA's OpenAPI file for the service";

export const conversionRequirements = {
  ...section('Web service', {
    'request.json-string': must('An operation takes its document as a JSON string, in a POST.', { source }),
    'answer.xml': must('A client that asks for XML gets the answer as application/xml.', { source }),
    'answer.member': must('The answer holds the converted document as text, in the member that the operation names.', {
      source,
    }),
    'status.468': must('When no address is found the answer is 468, unless the request is referred.', { source }),
    'status.307': must("A referral is a 307 with the other service's URI in Location.", {
      source,
      assisted: 'a location that the target refers to another service',
    }),
    'status.469': must('A location for which no service is known gets 469.', {
      source,
      assisted: 'a location for which the target knows no service',
    }),
    'errors.refused': must('A request that cannot be read is refused with a 4xx status.', { source }),
    'status.454': inferred('Where an operation lists 454, that is the status for a malformed document.'),
  }),
  ...versionsRequirements,
};
