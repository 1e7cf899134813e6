CREATE INDEX "master_truename_idx" ON "master" ("truename");
CREATE INDEX "master_lastsignin_idx" ON "master" ("lastsignin");
CREATE INDEX "master_namekey_id_searchtext_idx" ON "master" ("namekey", "id", "searchtext");
CREATE INDEX "mastergroup_groupid_masterid_expires_idx" ON "mastergroup" ("groupid", "masterid", "expires");

CREATE TABLE "menugate_stamp" (
  "id" INTEGER NOT NULL PRIMARY KEY,
  "value" BIGINT NOT NULL
);
INSERT INTO "menugate_stamp" VALUES (0, 0), (-1, 0);

CREATE TRIGGER "actioncolumn_insert_stamp" AFTER INSERT ON "actioncolumn"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "actioncolumn_update_stamp" AFTER UPDATE ON "actioncolumn"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "actioncolumn_delete_stamp" AFTER DELETE ON "actioncolumn"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "action_insert_stamp" AFTER INSERT ON "action"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "action_update_stamp" AFTER UPDATE ON "action"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "action_delete_stamp" AFTER DELETE ON "action"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;
CREATE TRIGGER "menugate_rule_insert_stamp" AFTER INSERT ON "menugate_rule"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = -1; END;
CREATE TRIGGER "menugate_rule_update_stamp" AFTER UPDATE ON "menugate_rule"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = -1; END;
CREATE TRIGGER "menugate_rule_delete_stamp" AFTER DELETE ON "menugate_rule"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = -1; END;
CREATE TRIGGER "actiongroup_update_stamp" AFTER UPDATE ON "actiongroup"
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;

CREATE TRIGGER "actiongroup_insert_stamp" AFTER INSERT ON "actiongroup"
  BEGIN INSERT INTO "menugate_stamp" VALUES (NEW."groupid", 1) ON CONFLICT ("id") DO UPDATE SET "value" = "menugate_stamp"."value" + 1; END;
CREATE TRIGGER "actiongroup_delete_stamp" AFTER DELETE ON "actiongroup"
  BEGIN INSERT INTO "menugate_stamp" VALUES (OLD."groupid", 1) ON CONFLICT ("id") DO UPDATE SET "value" = "menugate_stamp"."value" + 1; END;
-- REPLACE removes the row that had this id without firing the delete trigger.
CREATE TRIGGER "actiongroup_replace_stamp" BEFORE INSERT ON "actiongroup"
  WHEN EXISTS (SELECT 1 FROM "actiongroup" WHERE "id" = NEW."id")
  BEGIN UPDATE "menugate_stamp" SET "value" = "value" + 1 WHERE "id" = 0; END;

-- The home page counts the people who have no password.
CREATE TRIGGER "master_password_revision" AFTER UPDATE OF "password" ON "master"
  BEGIN UPDATE "menugate_revision" SET "value" = "value" + 1; END;
