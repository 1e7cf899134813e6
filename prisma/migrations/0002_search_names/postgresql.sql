-- A row that plain SQL adds or renames is searchable by name at once, so that a search needs only one column.
CREATE FUNCTION "menugate_search_name"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."searchtext" = replace(lower(NEW."name"), '_', '＿');
  RETURN NEW;
END $$;
CREATE TRIGGER "master_insert_search" BEFORE INSERT ON "master"
  FOR EACH ROW WHEN (NEW."searchtext" = '') EXECUTE FUNCTION "menugate_search_name"();
CREATE TRIGGER "master_rename_search" BEFORE UPDATE OF "name" ON "master"
  FOR EACH ROW WHEN (NEW."name" <> OLD."name") EXECUTE FUNCTION "menugate_search_name"();
