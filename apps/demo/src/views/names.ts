export const VIEWS = {
  timeline: { title: 'Timeline', question: 'How long will it take?' },
  cost: { title: 'Cost', question: 'What does sooner cost?' },
  resources: { title: 'Resources', question: 'What can the crews manage?' },
  crews: { title: 'Crews', question: 'Who goes where?' },
  tasks: { title: 'Tasks', question: 'Edit the plan' },
};

export type ViewName = keyof typeof VIEWS;

export const VIEW_NAMES = Object.keys(VIEWS) as ViewName[];
