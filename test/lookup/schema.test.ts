import { expect, test } from '@jest/globals';
import { lines } from '../support/review.js';
import { contextOf } from './scenes.js';

const RAILS = lines(
  'ActiveRecord::Schema.define do',
  '  create_table "categories" do |t|',
  '    t.string "slug", null: false',
  '  end',
  '  create_table "users" do |t|',
  '    t.string "email"',
  '  end',
  '  add_index "categories", ["slug"], unique: true',
  'end',
);

test.each([
  ['app/models/category.rb', 'validates :slug'],
  ['app/jobs/tidy.rb', 'Category.where(slug: nil)'],
  ['app/jobs/tidy.rb', 'puts category.slug, user.admin'],
  ['db/migrate/1_add.rb', 'add_column :categories, :rank, :integer'],
])('%s with `%s` comes with its table and no other', async (path, code) => {
  const context = await contextOf({ 'db/schema.rb': RAILS }, { [path]: `${code}\n` });
  expect(context).toMatch(/schema\.rb \(defines categories\).*null: false.*unique: true/s);
  expect(context).not.toContain('users');
});

test('a wide model gives its keys and the fields that the change names', async () => {
  const fields = Array.from({ length: 60 }, (_, index) => `  field${index} Int?`);
  const context = await contextOf(
    { 'prisma/schema.prisma': lines('model LineItem {', '  id Int @id', ...fields, '}') },
    { 'a.ts': 'await prisma.lineItem.update({ data: { field41: 1 } });\n' },
  );
  expect(context).toContain('1 model LineItem {\n2   id Int @id\n…\n44   field41 Int?\n…\n63 }');
});

test('without a dump, a table is told by the migrations that make and alter it', async () => {
  const context = await contextOf(
    {
      'migrations/1.sql': 'CREATE TABLE IF NOT EXISTS public."orders" (\nid int\n);\nSELECT 1;\n',
      'migrations/2.sql': 'alter table orders\n  add column total int not null;\n',
    },
    { 'a.py': 'run("INSERT INTO orders (id) VALUES (1)")\n' },
  );
  expect(context).toMatch(/id int\n3 \);.*total int not null/s);
  expect(context).not.toContain('SELECT');
});
