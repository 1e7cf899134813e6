CREATE INDEX "master_truename_idx" ON "master" ("truename");
CREATE INDEX "master_lastsignin_idx" ON "master" ("lastsignin" DESC NULLS LAST);
CREATE INDEX "master_namekey_id_searchtext_idx" ON "master" ("namekey", "id", "searchtext");
CREATE INDEX "mastergroup_groupid_masterid_expires_idx" ON "mastergroup" ("groupid", "masterid", "expires");

CREATE TABLE "menugate_stamp" (
  "id" INTEGER NOT NULL PRIMARY KEY,
  "value" BIGINT NOT NULL
);
INSERT INTO "menugate_stamp" VALUES (0, 0), (-1, 0);

CREATE FUNCTION "menugate_raise_stamp"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = TG_ARGV[0]::integer;
  RETURN NULL;
END $$;
CREATE TRIGGER "actioncolumn_stamp" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "actioncolumn"
  EXECUTE FUNCTION "menugate_raise_stamp"('0');
CREATE TRIGGER "action_stamp" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "action"
  EXECUTE FUNCTION "menugate_raise_stamp"('0');
CREATE TRIGGER "menugate_rule_stamp" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "menugate_rule"
  EXECUTE FUNCTION "menugate_raise_stamp"('-1');
CREATE TRIGGER "actiongroup_stamp" AFTER UPDATE OR TRUNCATE ON "actiongroup"
  EXECUTE FUNCTION "menugate_raise_stamp"('0');

CREATE FUNCTION "menugate_stamp_groups"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  INSERT INTO "menugate_stamp" SELECT DISTINCT "groupid", 1 FROM "changed"
  ON CONFLICT ("id") DO UPDATE SET "value" = "menugate_stamp"."value" + 1;
  RETURN NULL;
END $$;
CREATE TRIGGER "actiongroup_insert_stamp" AFTER INSERT ON "actiongroup" REFERENCING NEW TABLE AS "changed"
  EXECUTE FUNCTION "menugate_stamp_groups"();
CREATE TRIGGER "actiongroup_delete_stamp" AFTER DELETE ON "actiongroup" REFERENCING OLD TABLE AS "changed"
  EXECUTE FUNCTION "menugate_stamp_groups"();

-- The home page counts the people who have no password.
CREATE TRIGGER "master_password_revision" BEFORE UPDATE OF "password" ON "master"
  EXECUTE FUNCTION "menugate_raise_revision"();
