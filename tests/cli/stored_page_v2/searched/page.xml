<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-3.xsd">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>in.pdf</fileName>
  </sourceImageInformation>
  <Processing ID="Processing_1">
   <processingStepSettings>lang=eng recipe=grey=luma|scale=1|learned:v=1,h=20,t=0.5|border</processingStepSettings>
   <processingSoftware>
    <softwareName>Inkwise</softwareName>
    <softwareVersion>2.0.0</softwareVersion>
   </processingSoftware>
  </Processing>
 </Description>
 <Layout>
  <Page ID="Page_1" PHYSICAL_IMG_NR="1" WIDTH="560" HEIGHT="192">
   <PrintSpace ID="PrintSpace_1" HPOS="0" VPOS="0" WIDTH="560" HEIGHT="192">
    <TextBlock ID="TextBlock_2" HPOS="48" VPOS="53" WIDTH="335" HEIGHT="28" BASEDIRECTION="ltr" LANG="en">
     <TextLine ID="TextLine_3" HPOS="48" VPOS="53" WIDTH="335" HEIGHT="28" BASELINE="48,75 383,75" BASEDIRECTION="ltr">
      <String ID="String_4" HPOS="48" VPOS="54" WIDTH="57" HEIGHT="21" CONTENT="Mills" WC="0.96" />
      <SP />
      <String ID="String_5" HPOS="112" VPOS="55" WIDTH="94" HEIGHT="20" CONTENT="visitors" WC="0.97" />
      <SP />
      <String ID="String_6" HPOS="215" VPOS="59" WIDTH="59" HEIGHT="16" CONTENT="near" WC="0.95" />
      <SP />
      <String ID="String_7" HPOS="281" VPOS="59" WIDTH="13" HEIGHT="16" CONTENT="a" WC="0.95" />
      <SP />
      <String ID="String_8" HPOS="304" VPOS="53" WIDTH="79" HEIGHT="28" CONTENT="heavy" WC="0.96" />
     </TextLine>
    </TextBlock>
    <TextBlock ID="TextBlock_9" HPOS="48" VPOS="104" WIDTH="352" HEIGHT="22" BASEDIRECTION="ltr" LANG="en">
     <TextLine ID="TextLine_10" HPOS="48" VPOS="104" WIDTH="352" HEIGHT="22" BASELINE="48,126 400,126" BASEDIRECTION="ltr">
      <String ID="String_11" HPOS="48" VPOS="104" WIDTH="78" HEIGHT="22" CONTENT="Parish" WC="0.97" />
      <SP />
      <String ID="String_12" HPOS="135" VPOS="105" WIDTH="64" HEIGHT="21" CONTENT="clerk" WC="0.97" />
      <SP />
      <String ID="String_13" HPOS="207" VPOS="104" WIDTH="43" HEIGHT="22" CONTENT="the" WC="0.97" />
      <SP />
      <String ID="String_14" HPOS="259" VPOS="104" WIDTH="59" HEIGHT="22" CONTENT="birth" WC="0.97" />
      <SP />
      <String ID="String_15" HPOS="327" VPOS="104" WIDTH="73" HEIGHT="22" CONTENT="farms" WC="0.96" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
