import { EmptyFileSystem, createDefaultCoreModule, createDefaultSharedCoreModule, inject } from 'langium';
import type { LangiumCoreServices, Module, ParseResult, PartialLangiumCoreServices } from 'langium';
import type { Expression, SourceFile } from '../generated/ast';
import { HopGeneratedModule, HopGeneratedSharedModule } from '../generated/module';
import { createLimitedParser } from './limits';
import { plainParserMessages } from './syntax-errors';
import { HopTokenBuilder, HopValueConverter } from './tokens';

export type Parsed = ParseResult<SourceFile>;

export const HopSyntaxModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    LangiumParser: createLimitedParser,
    TokenBuilder: () => new HopTokenBuilder(),
    ValueConverter: () => new HopValueConverter(),
    ParserErrorMessageProvider: () => plainParserMessages,
  },
};

let services: LangiumCoreServices | undefined;

export function syntaxServices(): LangiumCoreServices {
  services ??= inject(
    createDefaultCoreModule({
      shared: inject(createDefaultSharedCoreModule(EmptyFileSystem), HopGeneratedSharedModule),
    }),
    HopGeneratedModule,
    HopSyntaxModule,
  );
  return services;
}

export function parseExpression(text: string): ParseResult<Expression> {
  return syntaxServices().parser.LangiumParser.parse<Expression>(text, { rule: 'Expression' });
}

export function parse(text: string): Parsed {
  return syntaxServices().parser.LangiumParser.parse<SourceFile>(text);
}
