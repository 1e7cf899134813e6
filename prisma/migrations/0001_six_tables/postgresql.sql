-- Text is compared byte by byte, as in SQLite, so that both databases give the same order.
CREATE TABLE "actioncolumn" (
  "actioncolumnid" SERIAL PRIMARY KEY,
  "actioncolumnname" TEXT COLLATE "C" NOT NULL,
  "icon" TEXT COLLATE "C" NOT NULL DEFAULT 'folder',
  "sortorder" INTEGER NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX "actioncolumn_actioncolumnname_key" ON "actioncolumn" ("actioncolumnname");

CREATE TABLE "action" (
  "actionid" SERIAL PRIMARY KEY,
  "action" TEXT COLLATE "C" NOT NULL,
  "actionname" TEXT COLLATE "C" NOT NULL,
  "actioncolumnid" INTEGER NOT NULL REFERENCES "actioncolumn" ("actioncolumnid") ON DELETE RESTRICT ON UPDATE CASCADE,
  "viewmode" INTEGER NOT NULL DEFAULT 0,
  "url" TEXT COLLATE "C",
  "sortorder" INTEGER NOT NULL DEFAULT 0,
  "declared" BOOLEAN
);
CREATE UNIQUE INDEX "action_action_key" ON "action" ("action");
CREATE INDEX "action_actioncolumnid_idx" ON "action" ("actioncolumnid");

CREATE TABLE "groupmanager" (
  "groupid" SERIAL PRIMARY KEY,
  "groupname" TEXT COLLATE "C" NOT NULL,
  "groupinfo" TEXT COLLATE "C",
  "masterid" INTEGER,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX "groupmanager_groupname_key" ON "groupmanager" ("groupname");

CREATE TABLE "master" (
  "id" SERIAL PRIMARY KEY,
  "name" TEXT COLLATE "C" NOT NULL,
  "password" TEXT COLLATE "C",
  "truename" TEXT COLLATE "C",
  "sex" TEXT COLLATE "C",
  "birthday" TEXT COLLATE "C",
  "dept" TEXT COLLATE "C",
  "position" TEXT COLLATE "C",
  "position_desc" TEXT COLLATE "C",
  "office_phone" TEXT COLLATE "C",
  "mobile" TEXT COLLATE "C",
  "home_phone" TEXT COLLATE "C",
  "email" TEXT COLLATE "C",
  "masterid" INTEGER,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now(),
  "namekey" TEXT COLLATE "C",
  "searchtext" TEXT COLLATE "C" NOT NULL DEFAULT '',
  "disabled" BOOLEAN NOT NULL DEFAULT false,
  "mustchangepassword" BOOLEAN NOT NULL DEFAULT false,
  "language" TEXT COLLATE "C",
  "lastsignin" TIMESTAMPTZ(3)
);
CREATE UNIQUE INDEX "master_name_key" ON "master" ("name");
CREATE UNIQUE INDEX "master_namekey_key" ON "master" ("namekey");
CREATE INDEX "master_dept_idx" ON "master" ("dept");

CREATE TABLE "actiongroup" (
  "id" SERIAL PRIMARY KEY,
  "action" TEXT COLLATE "C" NOT NULL REFERENCES "action" ("action") ON DELETE CASCADE ON UPDATE CASCADE,
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid" INTEGER,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX "actiongroup_groupid_action_key" ON "actiongroup" ("groupid", "action");
CREATE INDEX "actiongroup_action_idx" ON "actiongroup" ("action");

CREATE TABLE "mastergroup" (
  "id" SERIAL PRIMARY KEY,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "name" TEXT COLLATE "C",
  "groupid" INTEGER NOT NULL REFERENCES "groupmanager" ("groupid") ON DELETE CASCADE ON UPDATE CASCADE,
  "masterid2" INTEGER,
  "mastername" TEXT COLLATE "C",
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX "mastergroup_groupid_masterid_key" ON "mastergroup" ("groupid", "masterid");
CREATE INDEX "mastergroup_masterid_idx" ON "mastergroup" ("masterid");

CREATE TABLE "menugate_signin" (
  "id" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
  "masterid" INTEGER NOT NULL REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "address" TEXT COLLATE "C" NOT NULL,
  "useragent" TEXT COLLATE "C" NOT NULL,
  "createdate" TIMESTAMPTZ(3) NOT NULL,
  "lastseen" TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX "menugate_signin_masterid_idx" ON "menugate_signin" ("masterid");

CREATE TABLE "menugate_attempt" (
  "account" TEXT COLLATE "C" NOT NULL,
  "address" TEXT COLLATE "C" NOT NULL,
  "count" INTEGER NOT NULL,
  "started" TIMESTAMPTZ(3) NOT NULL,
  PRIMARY KEY ("account", "address")
);
CREATE INDEX "menugate_attempt_address_idx" ON "menugate_attempt" ("address");
CREATE INDEX "menugate_attempt_started_idx" ON "menugate_attempt" ("started");

CREATE TABLE "menugate_link" (
  "id" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
  "masterid" INTEGER REFERENCES "master" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
  "issuerid" INTEGER,
  "expires" TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX "menugate_link_masterid_idx" ON "menugate_link" ("masterid");

CREATE TABLE "menugate_audit" (
  "id" SERIAL PRIMARY KEY,
  "createdate" TIMESTAMPTZ(3) NOT NULL DEFAULT now(),
  "kind" TEXT COLLATE "C" NOT NULL,
  "actorid" INTEGER,
  "actorname" TEXT COLLATE "C",
  "address" TEXT COLLATE "C",
  "masterid" INTEGER,
  "groupid" INTEGER,
  "target" TEXT COLLATE "C",
  "groupname" TEXT COLLATE "C",
  "before" TEXT COLLATE "C",
  "after" TEXT COLLATE "C",
  "actorkey" TEXT COLLATE "C" NOT NULL,
  "targetkey" TEXT COLLATE "C" NOT NULL
);
CREATE INDEX "menugate_audit_masterid_idx" ON "menugate_audit" ("masterid");
CREATE INDEX "menugate_audit_groupid_idx" ON "menugate_audit" ("groupid");
CREATE INDEX "menugate_audit_actorkey_idx" ON "menugate_audit" ("actorkey");
CREATE INDEX "menugate_audit_kind_idx" ON "menugate_audit" ("kind");
CREATE INDEX "menugate_audit_createdate_idx" ON "menugate_audit" ("createdate");

CREATE TABLE "menugate_revision" (
  "id" INTEGER NOT NULL PRIMARY KEY,
  "value" BIGINT NOT NULL
);

CREATE TABLE "menugate_setting" (
  "name" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
  "value" TEXT COLLATE "C" NOT NULL
);

INSERT INTO "menugate_revision" ("id", "value") VALUES (1, 0);
INSERT INTO "groupmanager" ("groupname") VALUES ('Super administrators');

-- Triggers, not application code, so that a change made with plain SQL takes effect at once too.
-- Their functions keep this schema and its owner's rights, whoever fires them.

-- Before the statement, so that every writer takes its locks in the same order.
CREATE FUNCTION "menugate_raise_revision"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  UPDATE "menugate_revision" SET "value" = "value" + 1;
  RETURN NULL;
END $$;
CREATE TRIGGER "actioncolumn_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "actioncolumn"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "action_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "action"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "groupmanager_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "groupmanager"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "master_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE OF "id", "name", "truename", "dept", "disabled", "mustchangepassword", "language" ON "master"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "actiongroup_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "actiongroup"
  EXECUTE FUNCTION "menugate_raise_revision"();
CREATE TRIGGER "mastergroup_revision" BEFORE INSERT OR DELETE OR TRUNCATE OR UPDATE ON "mastergroup"
  EXECUTE FUNCTION "menugate_raise_revision"();

-- As in SQLite, a row that brings its own id must not collide with a later one.
CREATE FUNCTION "menugate_follow_ids"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  EXECUTE format(
    'SELECT setval(%1$L, max(%2$I)) FROM %3$I HAVING max(%2$I) > coalesce(pg_sequence_last_value(%1$L), 0)',
    pg_get_serial_sequence(TG_TABLE_NAME, TG_ARGV[0]), TG_ARGV[0], TG_TABLE_NAME);
  RETURN NULL;
END $$;
CREATE TRIGGER "actioncolumn_ids" AFTER INSERT OR UPDATE OF "actioncolumnid" ON "actioncolumn"
  EXECUTE FUNCTION "menugate_follow_ids"('actioncolumnid');
CREATE TRIGGER "action_ids" AFTER INSERT OR UPDATE OF "actionid" ON "action"
  EXECUTE FUNCTION "menugate_follow_ids"('actionid');
CREATE TRIGGER "groupmanager_ids" AFTER INSERT OR UPDATE OF "groupid" ON "groupmanager"
  EXECUTE FUNCTION "menugate_follow_ids"('groupid');
CREATE TRIGGER "master_ids" AFTER INSERT OR UPDATE OF "id" ON "master"
  EXECUTE FUNCTION "menugate_follow_ids"('id');
CREATE TRIGGER "actiongroup_ids" AFTER INSERT OR UPDATE OF "id" ON "actiongroup"
  EXECUTE FUNCTION "menugate_follow_ids"('id');
CREATE TRIGGER "mastergroup_ids" AFTER INSERT OR UPDATE OF "id" ON "mastergroup"
  EXECUTE FUNCTION "menugate_follow_ids"('id');

CREATE FUNCTION "menugate_grant_action"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  INSERT INTO "actiongroup" ("action", "groupid") SELECT "action", 1 FROM "added" ON CONFLICT DO NOTHING;
  RETURN NULL;
END $$;
CREATE TRIGGER "action_insert_grant" AFTER INSERT ON "action" REFERENCING NEW TABLE AS "added"
  EXECUTE FUNCTION "menugate_grant_action"();

-- Only the application can make the canonical name, so the old one is dropped until it does.
CREATE FUNCTION "menugate_rename_master"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  UPDATE "master" SET "namekey" = NULL WHERE "id" = NEW."id";
  UPDATE "mastergroup" SET "name" = NEW."name" WHERE "masterid" = NEW."id";
  RETURN NULL;
END $$;
CREATE TRIGGER "master_rename" AFTER UPDATE OF "name" ON "master"
  FOR EACH ROW WHEN (NEW."name" <> OLD."name") EXECUTE FUNCTION "menugate_rename_master"();

CREATE FUNCTION "menugate_sign_out"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  DELETE FROM "menugate_signin" WHERE "masterid" = NEW."id";
  DELETE FROM "menugate_link" WHERE "masterid" = NEW."id";
  RETURN NULL;
END $$;
CREATE TRIGGER "master_update_signout" AFTER UPDATE OF "password", "disabled" ON "master"
  FOR EACH ROW WHEN (NEW."disabled" OR NEW."password" IS DISTINCT FROM OLD."password")
  EXECUTE FUNCTION "menugate_sign_out"();

CREATE FUNCTION "menugate_keep_audit"() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  RAISE 'The audit log is append-only';
END $$;
CREATE TRIGGER "menugate_audit_append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "menugate_audit"
  EXECUTE FUNCTION "menugate_keep_audit"();
