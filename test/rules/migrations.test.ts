import { expect, test } from '@jest/globals';
import { lines } from '../support/review.js';
import { hitsIn, SAVED } from './hits.js';

test.each(SAVED)('what destroys data on the way up is found (%s)', async (_name, save) => {
  const head = {
    'db/migrate/1_a.rb': lines(
      'def down',
      '  drop_table :a',
      'end',
      'def up',
      '  remove_column :b, :c',
      'end',
    ),
    'migrations/2.sql': lines(
      '-- +goose Up',
      'alter table users drop email;',
      '-- +goose Down',
      'DROP TABLE a;',
    ),
    'migrations/3.py': lines('operations = [', '    migrations.RemoveField("user", "age"),', ']'),
    'migrations/4.js': lines("exports.up = (knex) => knex.schema.dropTable('users');"),
    'migrations/5.SQL': lines('DELETE FROM sessions WHERE old;', 'TRUNCATE orders;'),
    'Data/Migrations/6_Age.cs': lines(
      'override void Up(Builder builder)',
      '{',
      '    builder.DropColumn(',
      '}',
    ),
  };
  expect(await hitsIn(save(head))).toEqual([
    ...['Data/Migrations/6_Age.cs:3 P1', 'db/migrate/1_a.rb:5 P1', 'migrations/2.sql:2 P1'],
    ...['migrations/3.py:2 P1', 'migrations/4.js:1 P1', 'migrations/5.SQL:2 P1'],
  ]);
});

test.each(SAVED)(
  'rollbacks, comments and rebuilt tables are left alone (%s)',
  async (_name, save) => {
    const head = {
      'migrations/1.down.sql': lines('DROP TABLE users;'),
      'migrations/2.sql': lines(
        '-- DROP TABLE users;',
        'ALTER TABLE a DROP CONSTRAINT b;',
        'DROP INDEX c;',
        "COMMENT ON TABLE a IS 'Never drop table a';",
      ),
      'migrations/3.sql': lines('DROP TABLE "User";', 'ALTER TABLE "new_User" RENAME TO "User";'),
      'migrations/4.sql': lines('DROP TABLE IF EXISTS a;', 'CREATE TABLE a (id int);'),
      'migrations/5.php': lines(
        '<?php',
        'public function down(): void',
        '{',
        "    Schema::dropIfExists('a');",
        '}',
      ),
      'migrations/6.py': lines('"""Drop table a"""', 'def downgrade():', '    op.drop_table("a")'),
      'migrations/7.ts': lines(
        '  public async down(runner) {',
        '    await runner.query(`',
        'DROP TABLE a`);',
        '  }',
      ),
      'migrations/8.py': lines('migrations.RunSQL(CREATE, reverse_sql="DROP TABLE a")'),
      'migrations/9.js': lines('exports.down = (knex) => {', "knex.dropTable('a');", '};'),
      'src/Migrations/Repository.php': lines('<?php', "Schema::drop('migrations');"),
      'test/migrations/9.sql': lines('DROP TABLE a;'),
    };
    expect(await hitsIn(save(head))).toEqual([]);
  },
);
