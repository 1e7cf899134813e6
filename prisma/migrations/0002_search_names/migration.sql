-- A row that plain SQL adds or renames is searchable by name at once, so that a search needs only one column.
CREATE TRIGGER "master_insert_search" AFTER INSERT ON "master" WHEN NEW."searchtext" = ''
  BEGIN UPDATE "master" SET "searchtext" = replace(lower(NEW."name"), '_', '＿') WHERE "id" = NEW."id"; END;
CREATE TRIGGER "master_rename_search" AFTER UPDATE OF "name" ON "master" WHEN NEW."name" <> OLD."name"
  BEGIN UPDATE "master" SET "searchtext" = replace(lower(NEW."name"), '_', '＿') WHERE "id" = NEW."id"; END;
