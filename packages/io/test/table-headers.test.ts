import { describe, expect, test } from 'vitest';
import { previewTable } from '../src';
import { importCsv } from '../src/csv';
import { readHeading } from '../src/table/headings';
import { refusal } from './support';

const HEADERS = {
  id: 'ID|Activity ID|task_code|#|№ п/п|Nr.|Код работы|Código|Actividad|Tâche|Atividade|Attività|Kode Kegiatan',
  name: 'Task Name|Description|Наименование работ|Nombre de tarea|Vorgangsname|Nom de la tâche|Nome da tarefa|Nome attività|Uraian Pekerjaan',
  duration:
    'Duration|Activity.Time|durationDays|Original Duration|Time to complete|Weeks|Прогноз длительности (дней)|Duración|Normaldauer|Durée (jours)|Duração|Durata|Waktu Normal|Thời gian',
  predecessors:
    'Immediate predecessor(s)|Predessors|Depends on|Preceded by|Predecessors (must finish first)|Предшественники|Precedencia|Vorgänger|Tâches antérieures|Predecessoras|Predecessori|Kegiatan yang mendahului',
  successors: 'Successors|Followed by|Precedes|Последующие работы|Sucesoras|Nachfolger|Successeurs|Successori|Pengikut',
  cost: 'Cost|Normal ($)|Стоимость, руб.|Costo normal|Normalkosten|Coût|Custo|Biaya Normal',
  crashDuration:
    'Crash time (weeks)|Min_Duration|Duration (crash)|Минимальная длительность|Tiempo de quiebre|Mindestdauer|Durée accélérée|Durasi Percepatan',
  crashReduction: 'Max reduction|Time saved|Maximum crash|Reducción máxima|Maximale Verkürzung',
  crashCost: 'Crash cost ($)|Costo acelerado|Crashkosten|Coût accéléré|Biaya Dipercepat',
  crashExtraCost: 'Extra cost|Дополнительные затраты|Mehrkosten|Surcoût',
  crashSlope:
    "Cost slope|Crash cost/day|Crash cost ($/week)|Стоимость сокращения за день|Kosten pro Tag|Coût d'accélération par jour|Biaya per hari",
  optimistic: 'Optimistic time (a)|Оптимистическая оценка|Tiempo optimista|Otimista|Ottimistica',
  likely: 'Most likely|Наиболее вероятная|Más probable|Wahrscheinlichste Dauer',
  resources: 'Resource Names|Ресурсы|Nombres de los recursos|Ressourcennamen|Risorse|Sumber daya',
  level: 'Outline Level|Уровень структуры|Gliederungsebene|Nivel de esquema',
  from: 'Start node|Начальное событие|Evento inicial|i',
  ignore: 'Total float|Early start|Remaining Duration|% Complete|Baseline Cost|Normal cost per day|Effort (hours)',
};

test.each(Object.entries(HEADERS))('headers for %s', (role, headers) => {
  const roles = headers.split('|').map((header) => [header, readHeading(header).role]);
  expect(roles).toEqual(headers.split('|').map((header) => [header, role]));
});

describe('the mapping', () => {
  const tasks = [
    { id: 'A', duration: 3 },
    { id: 'B', duration: 4, after: ['A'] },
  ];
  const finnish = 'Aikataulu\n\nTunnus;Kesto;Edeltäjät\nA;3;\nB;4;A\n';

  test.each([
    ['by header', finnish, { id: 'tunnus', duration: 'Kesto', predecessors: 'Edeltäjät' }],
    ['by letter', finnish, { id: 'A', duration: 'B', predecessors: 'C' }],
    ['without a header', 'A,3,\nB,4,A', { id: 1, duration: 2, predecessors: '3' }],
    ['by letters that are ids too', 'A,3,\nB,4,A', { id: 'A', duration: 'B', predecessors: 'C' }],
    ['over the headers', 'ID,Duration,Revised,Predecessors\nA,9,3,\nB,9,4,A', { duration: 'Revised' }],
    ['to leave a column out', 'ID,Duration,Cost,Predecessors\nA,3,?,\nB,4,?,A', { ignore: ['Cost'] }],
  ])('is set %s', (_, text, columns) => {
    expect(importCsv(text, { columns }).plan).toEqual({ tasks });
  });

  test('is asked for when the headers are not understood, and the table can still be shown', async () => {
    expect((await refusal(() => importCsv(finnish))).message).toMatch(/"Kesto".*columns option/);
    const preview = await previewTable(finnish);
    expect(preview.headerRow).toBe(3);
    expect(preview.rows[4]).toEqual(['B', '4', 'A']);
    expect(preview.columns[1]).toEqual({ letter: 'B', header: 'Kesto', role: 'ignore' });
    expect(await previewTable('{"tasks": []}')).toBeUndefined();
  });

  test.each([
    [{ duraton: 'B' }, 'Did you mean "duration"?'],
    [{ duration: 'Kest' }, 'Did you mean "Kesto"?'],
    [{ duration: ['B', 'C'] }, 'Only one column'],
    [{ id: 'A', duration: 'A' }, 'cannot be both'],
    [{ duration: {} }, 'a header, a letter or a number'],
  ])('is checked: %j', async (columns, words) => {
    expect((await refusal(() => importCsv(finnish, { columns }))).message).toContain(words);
  });

  test('is reported', () => {
    const { columns, warnings } = importCsv('No,Activity,Description,Days,After,Masons\n1,A,Dig,3,,2\n2,B,Fill,4,A,1');
    expect(columns.map(({ role }) => role)).toEqual(['ignore', 'id', 'name', 'duration', 'predecessors', 'ignore']);
    expect(warnings).toEqual([expect.stringContaining('"Masons"')]);
  });
});
