import { must, section, should } from 'plumbline/kit';

/** What the specification asks, in your own words. The example is a service that keeps notes. */
export const requirements = {
  ...section('1 Storing a note', {
    'put.stores': must('A note that is PUT at notes/ID can then be read there.'),
    'put.refuses-empty': must('An empty note is refused with 400.'),
  }),
  ...section('2 Deleting a note', {
    'delete.removes': should('A note that has been deleted is answered with 404.'),
  }),
};
